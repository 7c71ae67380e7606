package rpdg.io.table;

import rpdg.problem.BadInputException;

/** A file was cut into pieces in the middle of a record that spans lines. */
public final class SplitRecordException extends BadInputException {
  private static final long serialVersionUID = 1;

  public SplitRecordException(Place place) {
    super(place.describe() + ": a quoted cell runs past the piece of the file being read.");
  }
}
