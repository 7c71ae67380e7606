package rpdg.data.sweep;

import java.io.Serializable;
import java.util.List;
import rpdg.data.block.Block;

/**
 * A pure function of one partition, so that retries and speculation are safe. The results of
 * several partitions are added up.
 */
public interface Sweep extends Serializable {
  /** Takes a partition's blocks, of which there is at least one. */
  double[] run(int partition, List<Block> blocks);

  /** The length of the result. */
  int length();
}
