package rpdg.data;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/** One partition of blocks in this JVM, for a fit that one task makes by itself. */
public record HeldBlocks(List<Block> blocks) implements Partitions {
  @Override
  public int count() {
    return 1;
  }

  @Override
  public long rows(int partition) {
    return blocks.stream().mapToLong(Block::rows).sum();
  }

  @Override
  public int cores() {
    return 1;
  }

  @Override
  public double[] sum(Sweep sweep, int[] partitions) {
    return sweep.run(0, blocks);
  }

  @Override
  public List<Block> collect() {
    return blocks;
  }

  @Override
  public long jobs() {
    return 0;
  }
}
