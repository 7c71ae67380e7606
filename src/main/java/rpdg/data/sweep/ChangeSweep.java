package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/** The change in gradient between two models, from one sweep. */
public record ChangeSweep(Family family, double[] from, double[] to) implements Sweep {
  @Override
  public int length() {
    return to.length;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] change = new double[length()];
    double[] sumsFrom = new double[family.sumCount()];
    double[] sumsTo = new double[family.sumCount()];
    Cursor cursor = new Cursor(blocks.get(0), family);
    Batch batch = cursor.batch();
    double[] slopes = batch.margins;
    double[] before = new double[slopes.length];
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.margins(from);
        family.slopes(batch, sumsFrom);
        for (int at = 0; at < slopes.length; at += Batch.CAPACITY) {
          System.arraycopy(slopes, at, before, at, batch.count);
        }
        cursor.margins(to);
        family.slopes(batch, sumsTo);
        for (int at = 0; at < slopes.length; at += Batch.CAPACITY) {
          for (int r = at; r < at + batch.count; r++) {
            slopes[r] -= before[r];
          }
        }
        cursor.addRows(slopes, change);
      }
    }
    if (family.hasScale()) {
      change[to.length - 1] = sumsTo[Family.SCALE] - sumsFrom[Family.SCALE];
    }
    return change;
  }
}
