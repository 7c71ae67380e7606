package rpdg.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;

/**
 * A piece of a source partition after its one read. Pieces are small, so that Spark can spill a
 * partition of any size. A class, since Spark's Kryo cannot serialise records.
 */
final class SourceBlocks implements Serializable {
  private static final long serialVersionUID = 1;

  final Block[] blocks;

  /** Those of the whole partition. Its last piece has them, and no other. */
  final @Nullable ReadStatistics statistics;

  /** For each row, a hash of its value in the fold or cluster column; empty without one. */
  final long[] groups;

  SourceBlocks(List<Block> blocks, @Nullable ReadStatistics statistics, long[] groups) {
    this.groups = groups;
    this.blocks = blocks.toArray(Block[]::new);
    this.statistics = statistics;
  }

  /** Consecutive pieces as one. */
  static SourceBlocks of(List<SourceBlocks> pieces) {
    return new SourceBlocks(
        pieces.stream().flatMap(piece -> Arrays.stream(piece.blocks)).toList(),
        pieces.get(pieces.size() - 1).statistics,
        pieces.stream().flatMapToLong(piece -> Arrays.stream(piece.groups)).toArray());
  }

  /** A partition as one piece. */
  static Iterator<SourceBlocks> joined(Iterator<SourceBlocks> pieces) {
    return List.of(of(Jobs.stream(pieces).toList())).iterator();
  }
}
