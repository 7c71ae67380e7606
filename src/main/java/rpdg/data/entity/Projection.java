package rpdg.data.entity;

import java.util.Arrays;

/**
 * Multiplies one run's rows by several directions at once, and takes out what the run's local
 * effects can make up for. With Z their columns and W the curvatures, a product t becomes {@code t
 * - Z c}, where {@code c = inverse(D) Z'W t}. For an absorbed intercept that takes off the weighted
 * mean.
 */
final class Projection {
  private final EntityBlock rows;
  private final Elimination at;
  private final int count;
  private final double[] sums;

  /** For each row of the latest run, what is left of its product with each direction. */
  double[] residuals = new double[0];

  /** For each local effect, its c for each direction. */
  final double[] coefficients;

  Projection(EntityBlock rows, Elimination at, int count) {
    this.rows = rows;
    this.at = at;
    this.count = count;
    sums = new double[rows.local * count];
    coefficients = new double[sums.length];
  }

  void of(int run, Bundle directions) {
    int from = rows.runs[run];
    int to = rows.runs[run + 1];
    if (residuals.length < (long) (to - from) * count) {
      residuals = new double[Math.multiplyExact(to - from, count)];
    }
    double[] t = residuals;
    Arrays.fill(t, 0, (to - from) * count, 0);
    for (int row = from; row < to; row++) {
      multiply(row, directions, (row - from) * count);
    }
    int width = rows.local;
    Arrays.fill(sums, 0);
    Arrays.fill(coefficients, 0);
    for (int k = 0; k < width; k++) {
      for (int row = from; row < to; row++) {
        add(
            at.curvatures[row] * rows.multiplier(row, k),
            t,
            (row - from) * count,
            sums,
            k * count,
            count);
      }
      for (int l = 0; l < width; l++) {
        add(
            at.inverses[(run * width + l) * width + k],
            sums,
            k * count,
            coefficients,
            l * count,
            count);
      }
    }
    for (int k = 0; k < width; k++) {
      for (int row = from; row < to; row++) {
        add(-rows.multiplier(row, k), coefficients, k * count, t, (row - from) * count, count);
      }
    }
  }

  /** Adds the latest run's residuals, times its rows' curvatures, to their places in the tail. */
  void addCurvatures(int run, double[] sums) {
    int from = rows.runs[run];
    for (int row = from; row < rows.runs[run + 1]; row++) {
      for (int k = 0; k < rows.inTail; k++) {
        add(
            at.curvatures[row] * rows.multiplier(row, rows.local + k),
            residuals,
            (row - from) * count,
            sums,
            rows.places[row * rows.inTail + k] * count,
            count);
      }
    }
  }

  private void multiply(int row, Bundle directions, int to) {
    double[] head = directions.head();
    if (head.length > 0) {
      add(1, head, 0, residuals, to, count);
      for (int e = rows.starts[row]; e < rows.starts[row + 1]; e++) {
        add(rows.values[e], head, rows.columns[e] * count, residuals, to, count);
      }
    }
    for (int k = 0; k < rows.inTail; k++) {
      int place = rows.places[row * rows.inTail + k];
      add(
          rows.multiplier(row, rows.local + k),
          directions.tail(),
          place * count,
          residuals,
          to,
          count);
    }
  }

  /** A plain loop, as these are too short for the kernels to pay. */
  static void add(double factor, double[] x, int from, double[] y, int to, int length) {
    for (int j = 0; j < length; j++) {
      y[to + j] += factor * x[from + j];
    }
  }
}
