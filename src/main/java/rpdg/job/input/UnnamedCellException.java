package rpdg.job.input;

import rpdg.problem.BadInputException;
import rpdg.terms.cell.Place;

/**
 * A row fills a column that was taken for a trailing delimiter, having no name and no early cell.
 */
public final class UnnamedCellException extends BadInputException {
  private static final long serialVersionUID = 1;

  public UnnamedCellException(Place place) {
    super(place.describe() + ": the row has a cell in a column without a name. Name the column.");
  }
}
