package rpdg.data.inference;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.data.sweep.Sweep;
import rpdg.problem.glm.Glm;
import rpdg.problem.loss.Batch;

/** The log-likelihood of a stored model. */
public record LikelihoodSweep(Glm glm, double[] model, double dispersion) implements Sweep {
  @Override
  public int length() {
    return 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double sum = 0;
    Cursor cursor = new Cursor(blocks.get(0), 1);
    Batch rows = cursor.batch();
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.margins(model);
        for (int r = 0; r < rows.count; r++) {
          double mean = glm.mean(rows.margins[r]);
          sum +=
              glm.distribution().logLikelihood(rows.labels[r], mean, rows.weights[r], dispersion);
        }
      }
    }
    return new double[] {sum};
  }
}
