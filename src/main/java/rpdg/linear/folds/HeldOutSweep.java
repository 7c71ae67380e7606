package rpdg.linear.folds;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.data.sweep.Sweep;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.NegativeBinomial;

/**
 * Scores a model on one fold's rows. Returns the weighted sum of their errors, which for the RMSE
 * are squares, and then their weight.
 *
 * @param classFactors what each class's weights are multiplied by; empty for none
 */
record HeldOutSweep(int fold, Family family, Measure measure, double[] model, double[] classFactors)
    implements Sweep {

  @Override
  public int length() {
    return 2;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    Cursor cursor = new Cursor(blocks.get(0), family);
    Batch batch = cursor.batch();
    for (Block block : blocks) {
      for (cursor.open(block); block.fold() == fold && cursor.next(); ) {
        for (int r = 0; r < batch.count; r++) {
          batch.weights[r] *= classFactors.length == 0 ? 1 : classFactors[(int) batch.labels[r]];
          sums[1] += batch.weights[r];
        }
        cursor.margins(model);
        sums[0] += error(batch);
      }
    }
    return sums;
  }

  private double error(Batch batch) {
    if (measure == Measure.MAE) {
      double total = 0;
      for (int r = 0; r < batch.count; r++) {
        total += batch.weights[r] * Math.abs(batch.margins[r] - batch.labels[r]);
      }
      return total;
    }
    double[] sums = new double[family.sumCount()];
    family.slopes(batch, sums);
    double unsmoothed = sums[Family.VALUE] + sums[Family.EXCESS];
    if (family.loss().orElse(null) instanceof NegativeBinomial counts) {
      for (int r = 0; measure == Measure.LOG_LOSS && r < batch.count; r++) {
        unsmoothed += batch.weights[r] * counts.leastLogLoss(batch.labels[r]);
      }
    }
    return measure == Measure.DEVIANCE || measure == Measure.RMSE ? 2 * unsmoothed : unsmoothed;
  }
}
