package rpdg.linear.folds;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/**
 * A sweep over the rows outside one fold.
 *
 * @param lane tells the fits that run side by side apart; see {@link Block#twin}
 */
record FoldSweep(Sweep sweep, int fold, int lane) implements Sweep {
  /** The blocks outside a fold, as one lane sees them. */
  static List<Block> outside(List<Block> blocks, int fold, int lane) {
    return blocks.stream().filter(b -> b.fold() != fold).map(b -> b.twin(lane)).toList();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    List<Block> training = outside(blocks, fold, lane);
    return training.isEmpty() ? new double[length()] : sweep.run(partition, training);
  }

  @Override
  public int length() {
    return sweep.length();
  }
}
