package rpdg.job.input;

import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times as days since 1970-01-01, in UTC unless they name a zone; NaN for the rest. */
final class Dates {
  private static final double SECONDS_A_DAY = 86_400;
  private static final int SHORTEST = "1/1/24".length();
  private static final int CENTURY_PIVOT = 69;

  private static final String TIME =
      "(?:(?:T|,? )(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?"
          + " ?(?<half>[AP]M)? ?(?:Z|UTC|(?<zone>[+-]\\d\\d(?::?\\d\\d)?))?)?";
  private static final List<Pattern> UNAMBIGUOUS =
      List.of(
          form("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
          form("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4})"),
          form("(?<day>\\d\\d?)[ -](?<month>[a-z]{3,9})[ -](?<year>\\d{4}|\\d\\d)"),
          form("(?<month>[a-z]{3,9}) (?<day>\\d\\d?),? (?<year>\\d{4})"));
  private static final String YEAR_LAST = "(?:/|-(?=\\d{4}))(?<year>\\d{4}|\\d\\d)";
  private static final Pattern DAY_FIRST = form("(?<day>\\d\\d?)[/-](?<month>\\d\\d?)" + YEAR_LAST);
  private static final Pattern MONTH_FIRST =
      form("(?<month>\\d\\d?)[/-](?<day>\\d\\d?)" + YEAR_LAST);

  private Dates() {}

  static double days(Object cell, boolean dayFirst) {
    if (cell instanceof String text) {
      return text.length() < SHORTEST ? Double.NaN : parse(text, dayFirst);
    } else if (cell instanceof java.sql.Date date) {
      return (double) date.toLocalDate().toEpochDay();
    } else if (cell instanceof LocalDate date) {
      return (double) date.toEpochDay();
    } else if (cell instanceof Timestamp time) {
      return days(time.toInstant());
    } else if (cell instanceof LocalDateTime time) {
      return days(time.toInstant(ZoneOffset.UTC));
    }
    return cell instanceof Instant time ? days(time) : Double.NaN;
  }

  private static double days(Instant time) {
    return (time.getEpochSecond() + time.getNano() / 1e9) / SECONDS_A_DAY;
  }

  private static double parse(String text, boolean dayFirst) {
    Matcher parts = (dayFirst ? DAY_FIRST : MONTH_FIRST).matcher(text);
    for (int next = 0; !parts.matches(); next++) {
      if (next == UNAMBIGUOUS.size()) {
        return Double.NaN;
      }
      parts.usePattern(UNAMBIGUOUS.get(next));
    }
    try {
      int year = Integer.parseInt(parts.group("year"));
      if (parts.group("year").length() == 2) {
        year += year < CENTURY_PIVOT ? 2000 : 1900;
      }
      int day = Integer.parseInt(parts.group("day"));
      LocalDate date = LocalDate.of(year, month(parts.group("month")), day);
      String zone = parts.group("zone");
      return days(date.atTime(time(parts)).toInstant(ZoneOffset.of(zone == null ? "Z" : zone)));
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  private static Month month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Month.of(Integer.parseInt(text));
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month;
      }
    }
    throw new DateTimeException(text);
  }

  private static LocalTime time(Matcher parts) {
    if (parts.group("hour") == null) {
      return LocalTime.MIDNIGHT;
    }
    int hour = Integer.parseInt(parts.group("hour"));
    if (parts.group("half") != null) {
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("PM") ? 12 : 0);
    }
    double seconds = parts.group("second") == null ? 0 : Double.parseDouble(parts.group("second"));
    return LocalTime.of(hour, Integer.parseInt(parts.group("minute")), (int) seconds)
        .plusNanos(Math.round(seconds % 1 * 1e9));
  }

  private static Pattern form(String date) {
    return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
  }
}
