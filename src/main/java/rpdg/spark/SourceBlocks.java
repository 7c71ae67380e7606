package rpdg.spark;

import java.io.Serializable;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;

/** A source partition after its one read. A class, since Spark's Kryo cannot serialise records. */
final class SourceBlocks implements Serializable {
  private static final long serialVersionUID = 1;

  final Block[] blocks;
  final ReadStatistics statistics;

  SourceBlocks(List<Block> blocks, ReadStatistics statistics) {
    this.blocks = blocks.toArray(Block[]::new);
    this.statistics = statistics;
  }
}
