package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/** Margin, loss and gradient in one sweep. Returns the gradient, then the family's sums. */
public record GradientSweep(Family family, double[] model) implements Sweep {
  @Override
  public int length() {
    return model.length + family.sumCount();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] result = new double[length()];
    double[] sums = new double[family.sumCount()];
    Cursor cursor = new Cursor(blocks.get(0), family);
    Batch batch = cursor.batch();
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.margins(model);
        family.slopes(batch, sums);
        cursor.addRows(batch.margins, result);
      }
    }
    if (family.hasScale()) {
      result[model.length - 1] = sums[Family.SCALE];
    }
    System.arraycopy(sums, 0, result, model.length, sums.length);
    return result;
  }
}
