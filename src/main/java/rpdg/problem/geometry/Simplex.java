package rpdg.problem.geometry;

import java.util.Arrays;

/** The standard simplex, with the Euclidean omega. */
class Simplex implements Geometry {
  private static final double ROUNDING = 1e-9;

  @Override
  public double[] minimise(double[] slope, double weight) {
    double[] free = belowZero(slope, weight);
    double[] sorted = free.clone();
    Arrays.sort(sorted);
    // Each entry above the threshold raises it, until the excesses over it sum to 1.
    double threshold = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int kept = 1; kept <= sorted.length && sorted[sorted.length - kept] > threshold; kept++) {
      sum += sorted[sorted.length - kept];
      threshold = (sum - 1) / kept;
    }
    for (int j = 0; j < free.length; j++) {
      free[j] = Math.max(0, free[j] - threshold);
    }
    return free;
  }

  /**
   * {@code -slope / weight}, shifted so that its greatest entry is 0: the simplex is indifferent.
   */
  static double[] belowZero(double[] slope, double weight) {
    double least = least(slope);
    return Arrays.stream(slope).map(entry -> (least - entry) / weight).toArray();
  }

  static double least(double[] x) {
    return Arrays.stream(x).min().orElse(0);
  }

  @Override
  public double h(double[] x) {
    return 0;
  }

  @Override
  public boolean contains(double[] x) {
    return least(x) >= 0 && Math.abs(Arrays.stream(x).sum() - 1) <= ROUNDING;
  }

  /** The furthest point is the vertex of the centre's least entry. */
  @Override
  public double reach(double[] centre) {
    return Math.max(0, omega(centre) + 0.5 - least(centre));
  }
}
