package rpdg.cli.flags;

import java.util.List;
import java.util.Locale;
import rpdg.job.input.Names;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/** Refusals of an option's value, in the option's own terms. */
public final class Checks {
  private Checks() {}

  public static void require(boolean holds, String option, String rule, Object value) {
    if (!holds) {
      throw new BadInputException(option + " must be " + rule + ", not " + value + ".");
    }
  }

  /** Returns the choice in lower case. */
  public static String choice(String value, String option, List<String> choices) {
    String lower = value.toLowerCase(Locale.ROOT);
    if (!choices.contains(lower)) {
      throw new BadInputException(
          "%s must be one of %s, not %s.%s"
              .formatted(
                  option,
                  String.join(", ", choices),
                  Words.quote(value),
                  Names.suggestion(value, choices)));
    }
    return lower;
  }
}
