package rpdg.ml.checkpoint;

import rpdg.problem.BadInputException;

/** The refusal of a checkpoint that other rows or options have made. */
public final class OtherFitException extends BadInputException {
  private static final long serialVersionUID = 1;

  /** Whether its model has another number of features. */
  public final boolean otherWidth;

  OtherFitException(String message, boolean otherWidth) {
    super(message);
    this.otherWidth = otherWidth;
  }
}
