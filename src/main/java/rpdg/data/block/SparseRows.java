package rpdg.data.block;

/**
 * The loops over one sparse row. Its value for {@code columns[e]} is {@code values[e - origin]}.
 */
final class SparseRows {
  private SparseRows() {}

  static double dot(
      int[] columns, int start, int end, double[] values, int origin, double[] x, int from) {
    double even = 0;
    double odd = 0;
    int e = start;
    for (; e < end - 1; e += 2) {
      even += values[e - origin] * x[from + columns[e]];
      odd += values[e + 1 - origin] * x[from + columns[e + 1]];
    }
    if (e < end) {
      even += values[e - origin] * x[from + columns[e]];
    }
    return even + odd;
  }

  /** The dot product of a row of ones. */
  static double sum(int[] columns, int start, int end, double[] x, int from) {
    double sum = 0;
    for (int e = start; e < end; e++) {
      sum += x[from + columns[e]];
    }
    return sum;
  }

  static void axpy(
      int[] columns,
      int start,
      int end,
      double[] values,
      int origin,
      double factor,
      double[] sum,
      int from) {
    for (int e = start; e < end; e++) {
      sum[from + columns[e]] += factor * values[e - origin];
    }
  }

  /** Adds a multiple of a row of ones. */
  static void add(int[] columns, int start, int end, double factor, double[] sum, int from) {
    for (int e = start; e < end; e++) {
      sum[from + columns[e]] += factor;
    }
  }
}
