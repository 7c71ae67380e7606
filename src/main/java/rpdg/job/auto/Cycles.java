package rpdg.job.auto;

import java.util.Map;
import java.util.regex.Pattern;

/** Numbers that go round, so that their last value lies next to their first. */
final class Cycles {
  private static final Map<Integer, Pattern> NAMES =
      Map.of(
          24, Pattern.compile("(?i)hour|(?<![a-z])hr(?![a-z])"),
          12, Pattern.compile("(?i)month|mnth"),
          7, Pattern.compile("(?i)week.?day|day.?of.?week|(?<![a-z])(dow|wday)(?![a-z])"));

  private Cycles() {}

  /**
   * The period that a column's name suggests, if its values start at 0 or 1 and fill one turn. It
   * is 0 for any other column, such as the hours of a working week.
   */
  static int period(String column, double least, double greatest) {
    double span = greatest - least;
    return NAMES.entrySet().stream()
        .filter(
            each -> least >= 0 && least <= 1 && span >= each.getKey() - 1 && span < each.getKey())
        .filter(each -> each.getValue().matcher(column).find())
        .mapToInt(Map.Entry::getKey)
        .findAny()
        .orElse(0);
  }
}
