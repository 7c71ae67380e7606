package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Estimable;

/**
 * The first and second derivative of a model's log-likelihood in the logarithm of its loss's
 * parameter.
 */
public record ParameterSweep(Estimable loss, double[] model) implements Sweep {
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
          loss.addParameterDerivatives(rows.margins[r], rows.labels[r], rows.weights[r], sums);
        }
      }
    }
    return sums;
  }
}
