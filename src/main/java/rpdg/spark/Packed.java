package rpdg.spark;

import java.io.Serializable;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;

/** A source partition after its one read. A class, since Spark's Kryo cannot serialise records. */
final class Packed implements Serializable {
  private static final long serialVersionUID = 1;

  final Block[] blocks;
  final ReadStatistics census;

  Packed(List<Block> blocks, ReadStatistics census) {
    this.blocks = blocks.toArray(Block[]::new);
    this.census = census;
  }
}
