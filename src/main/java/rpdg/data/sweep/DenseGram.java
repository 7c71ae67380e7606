package rpdg.data.sweep;

import java.util.Arrays;
import rpdg.data.block.Cursor;
import rpdg.data.block.HeadRow;
import rpdg.linalg.Kernels;

/** Sums outer products of rows, a panel of them at a time. */
public final class DenseGram {
  private static final int PANEL = 96;

  private final int head;
  private final int stride;
  private final double[] panel;
  private final double[] sum;
  private int count;

  public DenseGram(int head) {
    this.head = head;
    this.stride = Kernels.stride(head);
    this.panel = new double[PANEL * stride];
    this.sum = new double[Kernels.padded(head) * stride];
  }

  void add(Cursor cursor, int r, HeadRow scratch, double weight) {
    cursor.copyHead(r, scratch, Math.sqrt(weight), panel, count * stride);
    if (++count == PANEL) {
      flush();
    }
  }

  /** Adds a row that has these entries at these places of the head. */
  public void add(int[] places, double[] entries, int size, double weight) {
    int from = count * stride;
    double root = Math.sqrt(weight);
    Arrays.fill(panel, from, from + head, 0);
    for (int e = 0; e < size; e++) {
      panel[from + places[e]] = root * entries[e];
    }
    if (++count == PANEL) {
      flush();
    }
  }

  private void flush() {
    Kernels.BEST.gram(panel, count, 0, Kernels.padded(head), stride, sum);
    count = 0;
  }

  /** Adds the sum to a lower triangle that is packed by rows, and starts again from 0. */
  public void drainTo(double[] triangle, int from) {
    flush();
    int at = from;
    for (int i = 0; i < head; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[at++] += sum[j * stride + i];
      }
    }
    Arrays.fill(sum, 0);
  }
}
