package rpdg.data.block;

/**
 * A wide model of several outputs is stored index by index, and not output by output. A row's entry
 * then touches one run of memory, where it would miss the cache once for every output.
 */
public final class Interleaving {
  /** With no more indices than this for an output, a model stays in cache either way. */
  private static final int NARROW = 4096;

  private static final int TILE = 256;

  private Interleaving() {}

  public static boolean applies(int outputs, int stride) {
    return outputs > 1 && stride > NARROW;
  }

  /** Returns the outputs' vectors, which follow each other in {@code model}, interleaved. */
  public static double[] interleave(double[] model, int outputs) {
    return transpose(model, outputs, model.length / outputs);
  }

  public static double[] separate(double[] interleaved, int outputs) {
    return transpose(interleaved, interleaved.length / outputs, outputs);
  }

  private static double[] transpose(double[] matrix, int rows, int columns) {
    double[] transposed = new double[matrix.length];
    for (int top = 0; top < rows; top += TILE) {
      for (int left = 0; left < columns; left += TILE) {
        for (int i = top; i < Math.min(rows, top + TILE); i++) {
          for (int j = left, end = Math.min(columns, left + TILE); j < end; j++) {
            transposed[j * rows + i] = matrix[i * columns + j];
          }
        }
      }
    }
    return transposed;
  }
}
