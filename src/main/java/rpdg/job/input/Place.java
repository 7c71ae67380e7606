package rpdg.job.input;

import java.io.Serializable;
import rpdg.problem.BadInputException;

/** Where a row stands in the input. */
public interface Place extends Serializable {
  /** Such as "a.csv, line 7". It may have to count lines, so call it only for a message. */
  String describe();

  default BadInputException refuse(String cause) {
    return new BadInputException(describe() + ": " + cause);
  }
}
