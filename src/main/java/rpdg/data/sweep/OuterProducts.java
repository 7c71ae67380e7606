package rpdg.data.sweep;

import org.jspecify.annotations.Nullable;

/** Sums outer products in a lower triangle, packed by rows, within an array. */
public final class OuterProducts {
  private final int order;
  private final double[] sums;
  private final int from;
  private final boolean roomy;
  private @Nullable DenseGram dense;

  /** The triangle is at the start of the array. */
  public OuterProducts(int order, double[] sums) {
    this(order, sums, 0, true);
  }

  /** Takes where the triangle starts, and whether memory allows a panel for the Gram kernel. */
  public OuterProducts(int order, double[] sums, int from, boolean roomy) {
    this.order = order;
    this.sums = sums;
    this.from = from;
    this.roomy = roomy;
  }

  /** Where a row of the triangle starts, which is also the length of the rows before it. */
  public static int start(int row) {
    return row * (row + 1) / 2;
  }

  /** An entry of the symmetric matrix whose triangle starts at {@code from}. */
  public static double entry(double[] sums, int from, int i, int j) {
    return sums[from + start(Math.max(i, j)) + Math.min(i, j)];
  }

  /** Adds {@code weight v v'}, for the vector v that has these values at different indices. */
  public void add(int[] indices, double[] values, int count, double weight) {
    // The Gram kernel is about 25 times as fast for each pair as the loop below.
    if (roomy && weight > 0 && count > Math.max(16, order / 5)) {
      dense = dense == null ? new DenseGram(order) : dense;
      dense.add(indices, values, count, weight);
      return;
    }
    for (int a = 0; a < count; a++) {
      double factor = weight * values[a];
      for (int b = 0; b <= a; b++) {
        int row = Math.max(indices[a], indices[b]);
        sums[from + start(row) + Math.min(indices[a], indices[b])] += factor * values[b];
      }
    }
  }

  /** Completes the triangle. */
  public void finish() {
    if (dense != null) {
      dense.drainTo(sums, from);
    }
  }
}
