package rpdg.job.features;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import rpdg.job.features.Feature.Kind;

/** The levels of a month, a weekday and an hour. */
public final class CalendarPart {
  /** Hours are found from a rounded number of days, and 17:00 must not come out as 16:59:59.99. */
  public static final double SLACK_HOURS = 1e-9;

  private static final int HOURS = 24;

  private CalendarPart() {}

  static List<String> levels(Kind part) {
    return part == Kind.WEEKDAY
        ? List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
        : (part == Kind.MONTH ? IntStream.rangeClosed(1, 12) : IntStream.range(0, HOURS))
            .mapToObj(Integer::toString)
            .toList();
  }

  static String word(Kind part) {
    return part.name().toLowerCase(Locale.ROOT);
  }

  /** The index of the level of a cell's value, which is a date in days or a time in hours. */
  static int level(Feature part, double value) {
    long hours = (long) Math.floor(value * hoursInAUnit(part) + SLACK_HOURS);
    if (part.kind() == Kind.HOUR) {
      return Math.floorMod(hours, HOURS);
    }
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(hours, HOURS));
    return (part.kind() == Kind.MONTH ? date.getMonthValue() : date.getDayOfWeek().getValue()) - 1;
  }

  public static int hoursInAUnit(Feature part) {
    return part.readsDates() ? HOURS : 1;
  }
}
