package rpdg.data.sweep;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.problem.loss.Family;

/**
 * A sweep's result, followed by the loss of a model that has only intercepts. That needs the rows'
 * labels and none of their features.
 */
public record WithConstantLoss(Sweep sweep, Family family, double[] intercepts) implements Sweep {
  @Override
  public int length() {
    return sweep.length() + 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] result = Arrays.copyOf(sweep.run(partition, blocks), length());
    List<Block> labels = blocks.stream().map(Block::withoutFeatures).toList();
    double[] constant = new GradientSweep(family, intercepts).run(partition, labels);
    result[result.length - 1] = constant[intercepts.length + Family.VALUE];
    return result;
  }
}
