package rpdg.spark;

import java.io.Serializable;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.Census;

/** A source partition after its one read. A class, since Spark's Kryo cannot serialise records. */
final class Packed implements Serializable {
  private static final long serialVersionUID = 1;

  final Block[] blocks;
  final Census census;

  Packed(List<Block> blocks, Census census) {
    this.blocks = blocks.toArray(Block[]::new);
    this.census = census;
  }
}
