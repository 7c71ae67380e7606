package rpdg.data.sweep;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/**
 * The loss at several points of a line, in one sweep: margins are linear along it, so two products
 * serve any number of points.
 *
 * @param lengths where the points are, with {@code from} at 0 and {@code to} at 1
 */
public record LineSweep(Family family, double[] from, double[] to, double[] lengths)
    implements Sweep {
  @Override
  public int length() {
    return lengths.length;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[][] sums = new double[lengths.length][family.sumCount()];
    Cursor cursor = new Cursor(blocks.get(0), family);
    Batch batch = cursor.batch();
    double[] margins = batch.margins;
    double[] first = new double[margins.length];
    double[] last = new double[margins.length];
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.margins(from);
        double firstScale = batch.scale;
        System.arraycopy(margins, 0, first, 0, margins.length);
        cursor.margins(to);
        double lastScale = batch.scale;
        System.arraycopy(margins, 0, last, 0, margins.length);
        for (int l = 0; l < lengths.length; l++) {
          double length = lengths[l];
          for (int at = 0; at < margins.length; at += Batch.CAPACITY) {
            for (int r = at; r < at + batch.count; r++) {
              margins[r] = first[r] + length * (last[r] - first[r]);
            }
          }
          batch.scale = firstScale + length * (lastScale - firstScale);
          family.slopes(batch, sums[l]);
        }
      }
    }
    return Arrays.stream(sums).mapToDouble(sum -> sum[Family.VALUE]).toArray();
  }
}
