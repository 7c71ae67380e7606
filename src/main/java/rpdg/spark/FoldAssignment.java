package rpdg.spark;

import java.io.Serializable;
import java.util.function.DoubleToIntFunction;

/** Gives every row its fold. It is a pure function, so a lost partition gets the same again. */
interface FoldAssignment extends Serializable {
  int folds();

  /** Starts on a source partition. The result takes each row's label in turn. */
  DoubleToIntFunction start(int partition, SourceBlocks rows);
}
