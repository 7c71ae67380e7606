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

  /** For each row, a hash of its value in the fold column; empty without one. */
  final long[] groups;

  SourceBlocks(List<Block> blocks, ReadStatistics statistics) {
    this(blocks, statistics, new long[0]);
  }

  SourceBlocks(List<Block> blocks, ReadStatistics statistics, long[] groups) {
    this.groups = groups;
    this.blocks = blocks.toArray(Block[]::new);
    this.statistics = statistics;
  }
}
