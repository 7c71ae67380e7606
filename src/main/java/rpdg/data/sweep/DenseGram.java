package rpdg.data.sweep;

import java.util.Arrays;
import rpdg.data.block.Cursor;
import rpdg.data.block.HeadRow;
import rpdg.linalg.Kernels;

/** Sums outer products of rows, a panel of them at a time. */
final class DenseGram {
  private static final int PANEL = 96;

  private final int head;
  private final int stride;
  private final double[] panel;
  private final double[] sum;
  private int count;

  DenseGram(int head) {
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

  private void flush() {
    Kernels.BEST.gram(panel, count, 0, Kernels.padded(head), stride, sum);
    count = 0;
  }

  /** Adds the sum to a lower triangle that is packed by rows, and starts again from 0. */
  void drainTo(double[] triangle, int from) {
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
