package rpdg.linear.folds;

import rpdg.data.Partitions;

/** Partitions whose blocks each belong to one fold. */
public interface FoldedPartitions extends Partitions {
  /** The rows of one fold in a partition, which may be none. */
  long rows(int partition, int fold);
}
