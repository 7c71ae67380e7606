package rpdg.problem.penalty;

import java.util.Arrays;
import java.util.Optional;
import rpdg.linalg.Vectors;

/**
 * The ridge plus {@code sum_j l1_j |x_j|}, for {@code lower_j <= x_j <= upper_j}. All but the ridge
 * is separable, so its prox in a metric has faster solvers than other penalties.
 */
public record ElasticNet(double[] l1, Ridge ridge, double[] lower, double[] upper)
    implements Penalty {
  /** No penalty but a constant, and no bounds, in arrays that the caller may fill. */
  public static ElasticNet blank(int dimension, double constant) {
    double[] lower = new double[dimension];
    double[] upper = new double[dimension];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    Ridge ridge = new Ridge(new double[dimension], new double[dimension], constant);
    return new ElasticNet(new double[dimension], ridge, lower, upper);
  }

  public int dimension() {
    return l1.length;
  }

  @Override
  public boolean smooth() {
    for (int j = 0; j < l1.length; j++) {
      if (l1[j] > 0 || !unbounded(j)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Optional<ElasticNet> elasticNet() {
    return Optional.of(this);
  }

  public boolean unbounded(int j) {
    return Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]);
  }

  @Override
  public boolean confines(int j) {
    return l1[j] > 0 || ridge.weights()[j] > 0 || Double.isFinite(upper[j] - lower[j]);
  }

  @Override
  public double nonsmooth(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += l1[j] * Math.abs(x[j]);
    }
    return sum;
  }

  @Override
  public double nonsmoothChange(double[] from, double[] to) {
    double sum = 0;
    for (int j = 0; j < from.length; j++) {
      sum += l1[j] * (Math.abs(to[j]) - Math.abs(from[j]));
    }
    return sum;
  }

  @Override
  public double[] prox(double[] point, double[] weights) {
    double[] x = new double[point.length];
    Arrays.setAll(x, j -> maximiser(j, weights[j] * point[j], weights[j]));
    return x;
  }

  /** The x_j within bounds that maximises {@code pull x_j - l1_j |x_j| - weight x_j^2 / 2}. */
  public double maximiser(int j, double pull, double weight) {
    double excess = Math.abs(pull) - l1[j];
    return clamp(j, excess > 0 ? Math.copySign(excess, pull) / weight : 0);
  }

  @Override
  public double conjugate(double[] slope, double[] origin) {
    double[] l2 = ridge.weights();
    double[] centre = ridge.centre();
    double sum = 0;
    for (int j = 0; j < slope.length; j++) {
      double x = maximiser(j, slope[j] + l2[j] * centre[j], l2[j]);
      double pull = x - centre[j];
      sum += slope[j] * (x - origin[j]) - l1[j] * Math.abs(x) - l2[j] / 2 * pull * pull;
    }
    return sum - ridge.constant();
  }

  @Override
  public double dualScale(double[] slope) {
    double[] l2 = ridge.weights();
    double scale = 1;
    for (int j = 0; j < slope.length; j++) {
      boolean steep = l2[j] == 0 && scale * Math.abs(slope[j]) > l1[j];
      if (steep && Double.isInfinite(slope[j] > 0 ? upper[j] : lower[j])) {
        scale = Math.max(0, Math.nextDown(l1[j] / Math.abs(slope[j])));
      }
    }
    return scale;
  }

  @Override
  public double dualNorm(double[] slope) {
    double norm = 0;
    for (int j = 0; j < slope.length; j++) {
      norm = l1[j] > 0 ? Math.max(norm, Math.abs(slope[j]) / l1[j]) : norm;
    }
    return norm;
  }

  @Override
  public ElasticNet tangent(double[] x, double[] gradient) {
    return this;
  }

  public double clamp(int j, double x) {
    return x < lower[j] ? lower[j] : x > upper[j] ? upper[j] : x;
  }

  /** Whether parameter j lowers the objective by moving in the direction of the sign. */
  private boolean descends(int j, double x, double gradient, int sign) {
    boolean room = sign > 0 ? x < upper[j] : x > lower[j];
    return room && sign * gradient + (sign * x >= 0 ? l1[j] : -l1[j]) < 0;
  }

  /** Whether x lies neither on a bound of parameter j nor on the kink of its L1 term. */
  public boolean interior(int j, double x) {
    return x > lower[j] && x < upper[j] && (x != 0 || l1[j] == 0);
  }

  /** Whether parameter j is held neither by the L1 term's kink nor by a bound. */
  public boolean movable(int j, double x, double gradient) {
    return interior(j, x) || descends(j, x, gradient, 1) || descends(j, x, gradient, -1);
  }

  public ElasticNet withCoupling(SparseQuadratic coupling) {
    return new ElasticNet(
        l1, new Ridge(ridge.weights(), ridge.centre(), ridge.constant(), coupling), lower, upper);
  }

  /** The given parameters alone. */
  public ElasticNet restrictedTo(int[] indices) {
    return new ElasticNet(
        Vectors.gather(l1, indices),
        new Ridge(
            Vectors.gather(ridge.weights(), indices),
            Vectors.gather(ridge.centre(), indices),
            0,
            ridge.coupling().restrictedTo(indices)),
        Vectors.gather(lower, indices),
        Vectors.gather(upper, indices));
  }
}
