package rpdg.problem.penalty;

/** The quadratic term {@code constant + sum_j weights_j (x_j - centre_j)^2 / 2 + coupling(x)}. */
public record Ridge(double[] weights, double[] centre, double constant, SparseQuadratic coupling) {
  public Ridge(double[] weights, double[] centre, double constant) {
    this(weights, centre, constant, SparseQuadratic.NONE);
  }

  public static Ridge none(int dimension) {
    return new Ridge(new double[dimension], new double[dimension], 0);
  }

  public double value(double[] x) {
    return diagonalValue(x) + coupling.value(x);
  }

  /** The value without the coupling. */
  public double diagonalValue(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += weights[j] * (x[j] - centre[j]) * (x[j] - centre[j]);
    }
    return sum / 2 + constant;
  }

  /** Returns another term's gradient at x plus this one's. */
  public double[] plusGradient(double[] gradient, double[] x) {
    double[] sum = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      sum[j] = gradient[j] + weights[j] * (x[j] - centre[j]);
    }
    coupling.addGradient(x, sum);
    return sum;
  }

  /** Adds a share of the diagonal's change in gradient between two points. */
  public void addChange(double share, double[] from, double[] to, double[] change) {
    for (int j = 0; j < change.length; j++) {
      change[j] += share * weights[j] * (to[j] - from[j]);
    }
  }
}
