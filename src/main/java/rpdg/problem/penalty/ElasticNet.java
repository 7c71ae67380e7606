package rpdg.problem.penalty;

import java.util.Arrays;

/**
 * A penalty and a box, coordinate by coordinate: {@code constant + sum_j l1_j |x_j| + l2_j / 2 (x_j
 * - prior_j)^2} for {@code lower_j <= x_j <= upper_j}.
 */
public record ElasticNet(
    double[] l1, double[] l2, double[] prior, double[] lower, double[] upper, double constant) {

  /** No penalty and no bounds, in arrays that the caller may fill. */
  public static ElasticNet blank(int dimension, double constant) {
    double[] lower = new double[dimension];
    double[] upper = new double[dimension];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return new ElasticNet(
        new double[dimension],
        new double[dimension],
        new double[dimension],
        lower,
        upper,
        constant);
  }

  public int dimension() {
    return l1.length;
  }

  /** Whether there is no L1 term and no bound. */
  public boolean smooth() {
    for (int j = 0; j < l1.length; j++) {
      if (l1[j] > 0 || Double.isFinite(lower[j]) || Double.isFinite(upper[j])) {
        return false;
      }
    }
    return true;
  }

  /** Whether coordinate j cannot run away for free. */
  public boolean confines(int j) {
    return l1[j] > 0 || l2[j] > 0 || (Double.isFinite(lower[j]) && Double.isFinite(upper[j]));
  }

  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += value(j, x[j]);
    }
    return sum + constant;
  }

  public double value(int j, double x) {
    double pull = x - prior[j];
    return l1[j] * Math.abs(x) + l2[j] / 2 * pull * pull;
  }

  /** The change in the L1 term between two points, without the rounding of either's total. */
  public double l1Change(double[] from, double[] to) {
    double sum = 0;
    for (int j = 0; j < from.length; j++) {
      sum += l1[j] * (Math.abs(to[j]) - Math.abs(from[j]));
    }
    return sum;
  }

  /** Returns the gradient plus that of the L2 term at x. */
  public double[] plusL2Gradient(double[] gradient, double[] x) {
    double[] sum = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      sum[j] = gradient[j] + l2[j] * (x[j] - prior[j]);
    }
    return sum;
  }

  /** The x_j within bounds that minimises {@code slope x_j} plus its penalty; may be infinite. */
  public double minimiser(int j, double slope) {
    double pull = l2[j] * prior[j] - slope;
    double excess = Math.abs(pull) - l1[j];
    return clamp(j, excess > 0 ? Math.copySign(excess, pull) / l2[j] : 0);
  }

  public double clamp(int j, double x) {
    return x < lower[j] ? lower[j] : x > upper[j] ? upper[j] : x;
  }

  /** The given coordinates alone. */
  public ElasticNet restrictedTo(int[] coordinates) {
    ElasticNet part = blank(coordinates.length, 0);
    for (int i = 0; i < coordinates.length; i++) {
      int j = coordinates[i];
      part.l1[i] = l1[j];
      part.l2[i] = l2[j];
      part.prior[i] = prior[j];
      part.lower[i] = lower[j];
      part.upper[i] = upper[j];
    }
    return part;
  }
}
