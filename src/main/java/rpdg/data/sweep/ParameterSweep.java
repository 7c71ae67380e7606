package rpdg.data.sweep;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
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
    for (RowCursor row = new RowCursor(blocks.iterator(), model); row.next(); ) {
      loss.addParameterDerivatives(row.margin(0), row.label(), row.weight(), sums);
    }
    return sums;
  }
}
