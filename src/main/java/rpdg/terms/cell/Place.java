package rpdg.terms.cell;

import java.io.Serializable;
import rpdg.problem.BadInputException;

/** Where a row stands in the input. */
public record Place(Origin origin, long number) implements Serializable {

  /** A file, or a piece of one, that numbers its lines or rows. */
  public interface Origin extends Serializable {
    String describe(long number);
  }

  /** Such as "a.csv, line 7". It may have to count lines, so call it only for a message. */
  public String describe() {
    return origin.describe(number);
  }

  public BadInputException refuse(String cause) {
    return new BadInputException(describe() + ": " + cause);
  }
}
