package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.glm.Glm;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;

/**
 * How noisy the rows of a model with one output are. Returns Pearson's statistic if the loss is a
 * deviance, and else the sums of the rows' squared slopes and of their curvatures.
 */
public record NoiseSweep(Family family, double[] model) implements Sweep {
  @Override
  public int length() {
    return 2;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    double[] unused = new double[family.sumCount()];
    Glm glm = family.loss().flatMap(Loss::glm).orElse(null);
    Cursor cursor = new Cursor(blocks.get(0), family);
    Batch batch = cursor.batch();
    double[] curvatures = new double[Batch.CAPACITY];
    for (Block block : blocks) {
      for (cursor.open(block); cursor.next(); ) {
        cursor.margins(model);
        if (glm == null) {
          family.curvatures(batch, 0);
          System.arraycopy(batch.margins, 0, curvatures, 0, batch.count);
          cursor.margins(model);
        } else {
          for (int r = 0; r < batch.count; r++) {
            curvatures[r] = batch.weights[r] * glm.information(batch.margins[r]);
          }
        }
        family.slopes(batch, unused);
        for (int r = 0; r < batch.count; r++) {
          double slope = batch.margins[r];
          sums[0] +=
              glm == null ? slope * slope : curvatures[r] > 0 ? slope * (slope / curvatures[r]) : 0;
          sums[1] += curvatures[r];
        }
      }
    }
    return sums;
  }
}
