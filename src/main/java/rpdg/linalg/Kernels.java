package rpdg.linalg;

/**
 * The dense loops that time is spent in. Matrices are row-major. An implementation adds in an order
 * of its own that never varies, so results repeat bit for bit on the same kind of processor.
 */
public interface Kernels {
  /** The Vector API's kernels where this JVM runs them well, and otherwise the plain ones. */
  Kernels BEST = KernelChoice.best();

  /** The widths that {@link #gram} takes are multiples of this. */
  int TILE = 16;

  /** The length of the scratch array that {@link #multiply} takes. */
  int SCRATCH = 32;

  /** Tells apart the kernels whose results may differ in their last bits. */
  String name();

  double dot(double[] a, int aFrom, double[] b, int bFrom, int length);

  /** {@code y += factor x}. */
  void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length);

  /**
   * {@code out[outFrom + r] += <row r, x>} for rows of the given width that start at {@code from}.
   */
  void multiply(
      double[] rows,
      int from,
      int count,
      int width,
      double[] x,
      int xFrom,
      double[] out,
      int outFrom,
      double[] scratch);

  /** {@code sum += weights[weightsFrom + r] * row r} over all rows. */
  void addRows(
      double[] rows,
      int from,
      int count,
      int width,
      double[] weights,
      int weightsFrom,
      double[] sum,
      int sumFrom);

  /**
   * Adds {@code row[i] row[j]} over all rows to {@code out[i * stride + j]}, for {@code first <= i
   * <= j < width}. It may also change entries just below the diagonal.
   *
   * @param first a multiple of {@link #TILE}, like the width
   * @param stride the distance between rows, in both matrices
   */
  void gram(double[] rows, int count, int first, int width, int stride, double[] out);

  /**
   * {@code out[i] = exp(-|x[i]|)}, within 2 ulps or 1e-307. It may go on to the next multiple of
   * {@link #TILE}.
   */
  void decay(double[] x, int count, double[] out);

  /**
   * {@code out[i] = log(1 + x[i])} within 2 ulps, for values from 0 to 1. It may go on to the next
   * multiple of {@link #TILE}.
   */
  void log1p(double[] x, int count, double[] out);

  /**
   * Sets {@code out} to the sum over {@code e < count} of {@code values[e]} times the run of {@code
   * runs} that starts at {@code starts[e]}.
   */
  void gatherRuns(int[] starts, double[] values, int count, double[] runs, double[] out);

  /**
   * Adds {@code values[e] * run} to {@code runs} from {@code starts[e]}, for each {@code e <
   * count}.
   */
  void scatterRuns(int[] starts, double[] values, int count, double[] run, double[] runs);

  /** {@code out[i] = bytes[from + i] + bias}. */
  void widen(byte[] bytes, int from, int length, double bias, double[] out);

  /** {@code out[i] = floats[from + i]}. */
  void widen(float[] floats, int from, int length, double[] out);

  /**
   * Adds a row to running column statistics.
   *
   * @param moments six runs of the row's width: a fixed origin, the weighted sums of deviations
   *     from it and of their squares, the least and greatest values, and the count of non-zeros
   */
  void addMoments(double[] rows, int from, int width, double weight, double[] moments);

  /** A width rounded up for {@link #gram}. */
  static int padded(int width) {
    return (width + TILE - 1) / TILE * TILE;
  }

  /** A stride for {@link #gram} that keeps a column's entries out of one cache set. */
  static int stride(int width) {
    return padded(width) + 8;
  }
}
