package rpdg.spark;

import rpdg.problem.BadInputException;

/** A lost partition of the source came back with other rows, or with its rows in another order. */
final class ChangedSourceException extends BadInputException {
  private static final long serialVersionUID = 1;

  ChangedSourceException(int partition) {
    super(
        "Partition "
            + partition
            + " of the training data was lost, and came back with different rows. The source"
            + " has changed or is not deterministic; write it to storage and train from there");
  }
}
