package rpdg.linear.paper;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.data.sweep.Sweep;
import rpdg.problem.loss.Batch;

/**
 * Bounds the greatest eigenvalue of a partition's Gram matrix without forming it. Entry by entry,
 * {@code |a - centre| <= |a| + |centre|}; and for the Gram matrix B of those rows and any v above
 * 0, no eigenvalue exceeds the greatest {@code (B v)_j / v_j}. Power steps improve v.
 *
 * @param scales the factor for each parameter
 */
record SchurSweep(double[] centres, double[] scales) implements Sweep {
  static final int ROUNDS = 4;

  /** Keeps v above 0 in the columns that the partition lacks. */
  private static final double FLOOR = 1e-12;

  @Override
  public int length() {
    return 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] v = new double[scales.length];
    Arrays.fill(v, 1);
    double best = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS && best > 0; round++) {
      double[] product = times(v, blocks);
      double greatest = Arrays.stream(product).max().orElseThrow();
      double ratio = 0;
      for (int j = 0; j < v.length; j++) {
        ratio = Math.max(ratio, product[j] / v[j]);
        v[j] = Math.max(FLOOR, product[j] / greatest);
      }
      best = Math.min(best, ratio);
    }
    return new double[] {best};
  }

  private double[] times(double[] v, List<Block> blocks) {
    double[] model = new double[v.length];
    Arrays.setAll(model, j -> scales[j] * v[j]);
    for (int j = 1; j < v.length; j++) {
      model[0] += Math.abs(centres[j]) * model[j];
    }
    double[] sum = new double[v.length];
    Cursor cursor = new Cursor(blocks.get(0), 1);
    Batch batch = cursor.batch();
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.absolute();
        Arrays.fill(batch.margins, 0, batch.count, model[0]);
        cursor.multiply(model, 1, batch.margins, 0);
        for (int r = 0; r < batch.count; r++) {
          batch.margins[r] *= batch.weights[r];
        }
        cursor.addRows(batch.margins, sum);
      }
    }
    double[] product = new double[v.length];
    Arrays.setAll(product, j -> scales[j] * (sum[j] + Math.abs(centres[j]) * sum[0]));
    return product;
  }
}
