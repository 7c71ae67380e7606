package rpdg.data.sweep;

import java.util.Arrays;
import rpdg.data.block.Cursor;
import rpdg.data.block.SubspaceRow;
import rpdg.linalg.Kernels;

/** Sums outer products of rows, a panel of them at a time. */
public final class DenseGram {
  private static final int PANEL = 96;

  private final int subspace;
  private final int stride;
  private final double[] panel;
  private final double[] sum;
  private int count;

  public DenseGram(int subspace) {
    this.subspace = subspace;
    this.stride = Kernels.stride(subspace);
    this.panel = new double[PANEL * stride];
    this.sum = new double[Kernels.padded(subspace) * stride];
  }

  void add(Cursor cursor, int r, SubspaceRow scratch, double weight) {
    cursor.copySubspace(r, scratch, Math.sqrt(weight), panel, count * stride);
    if (++count == PANEL) {
      flush();
    }
  }

  /** Adds a row that has these entries at these indices of the subspace. */
  public void add(int[] indices, double[] entries, int size, double weight) {
    int from = count * stride;
    double root = Math.sqrt(weight);
    Arrays.fill(panel, from, from + subspace, 0);
    for (int e = 0; e < size; e++) {
      panel[from + indices[e]] = root * entries[e];
    }
    if (++count == PANEL) {
      flush();
    }
  }

  private void flush() {
    Kernels.BEST.gram(panel, count, 0, Kernels.padded(subspace), stride, sum);
    count = 0;
  }

  /** Adds the sum to a lower triangle that is packed by rows, and starts again from 0. */
  public void drainTo(double[] triangle, int from) {
    flush();
    int at = from;
    for (int i = 0; i < subspace; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[at++] += sum[j * stride + i];
      }
    }
    Arrays.fill(sum, 0);
  }
}
