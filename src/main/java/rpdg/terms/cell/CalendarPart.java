package rpdg.terms.cell;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;

/** The month, the weekday and the hour of a time, as levels. */
public enum CalendarPart {
  MONTH,
  WEEKDAY,
  HOUR;

  /** Hours are found from a rounded number of days, and 17:00 must not come out as 16:59:59.99. */
  public static final double SLACK_HOURS = 1e-9;

  public static final int HOURS_A_DAY = 24;

  public List<String> levels() {
    return this == WEEKDAY
        ? List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
        : (this == MONTH ? IntStream.rangeClosed(1, 12) : IntStream.range(0, HOURS_A_DAY))
            .mapToObj(Integer::toString)
            .toList();
  }

  /** The index of the level of a time in hours since 1970. */
  public int level(double time) {
    long hours = (long) Math.floor(time + SLACK_HOURS);
    if (this == HOUR) {
      return Math.floorMod(hours, HOURS_A_DAY);
    }
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(hours, HOURS_A_DAY));
    return (this == MONTH ? date.getMonthValue() : date.getDayOfWeek().getValue()) - 1;
  }
}
