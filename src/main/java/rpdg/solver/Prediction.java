package rpdg.solver;

/** The two lines that Algorithms 2 and 4 share. */
final class Prediction {
  private Prediction() {}

  /** Extrapolates the iterate, and moves a gradient's point part of the way there. */
  static double[] lagged(double[] x, double[] previous, double[] old, double alpha, double tau) {
    double[] point = new double[x.length];
    double share = 1 / (1 + tau);
    for (int j = 0; j < point.length; j++) {
      double predicted = alpha * (x[j] - previous[j]) + x[j];
      point[j] = (predicted + tau * old[j]) * share;
    }
    return point;
  }
}
