package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.glm.NegativeBinomialDistribution;
import rpdg.problem.loss.Batch;

/** The first and second derivative of a model's log-likelihood in {@code log(theta)}. */
public record ThetaSweep(NegativeBinomialDistribution distribution, double[] model)
    implements Sweep {
  @Override
  public int length() {
    return 2;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    Cursor cursor = new Cursor(blocks.get(0), 1);
    Batch rows = cursor.batch();
    for (Block block : blocks) {
      for (cursor.open(block); cursor.next(); ) {
        cursor.margins(model);
        for (int r = 0; r < rows.count; r++) {
          double mean = Math.exp(rows.margins[r]);
          distribution.addThetaDerivatives(rows.labels[r], mean, rows.weights[r], sums);
        }
      }
    }
    return sums;
  }
}
