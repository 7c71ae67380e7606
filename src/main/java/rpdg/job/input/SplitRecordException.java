package rpdg.job.input;

import rpdg.problem.BadInputException;
import rpdg.terms.cell.Place;

/** A file was cut into pieces within a record that spans lines, or within its title. */
public final class SplitRecordException extends BadInputException {
  private static final long serialVersionUID = 1;

  public SplitRecordException(Place place) {
    super(place.describe() + ": the file cannot be cut into pieces here.");
  }
}
