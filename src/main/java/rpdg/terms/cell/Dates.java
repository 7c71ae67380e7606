package rpdg.terms.cell;

import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times as people and programs write them. */
public final class Dates {

  private static final int SHORTEST = "1/1/24".length();

  private static final String TIME =
      "(?:(?:T|,? )(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?"
          + " ?(?<half>[AP]M)? ?(?:(?<utc>Z|UTC)|(?<zone>[+-]\\d\\d(?::?\\d\\d)?))?)?";
  private static final List<Pattern> UNAMBIGUOUS =
      List.of(
          form("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
          form("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\.(?<year>\\d{4})"),
          form("(?<day>\\d\\d?)[ -](?<month>[a-z]{3,9})[ -](?<year>\\d{4}|\\d\\d)"),
          form("(?<month>[a-z]{3,9}) (?<day>\\d\\d?),? (?<year>\\d{4})"));

  private static final List<Pattern> DAY_FIRST = forms("(?<day>\\d\\d?)[/-](?<month>\\d\\d?)");
  private static final List<Pattern> MONTH_FIRST = forms("(?<month>\\d\\d?)[/-](?<day>\\d\\d?)");

  private Dates() {}

  /**
   * The patterns of a date's text, which ignore case. Each has the groups year, month, day, hour,
   * minute, second, half, utc and zone. Those of the two orders stand in the same places.
   */
  public static List<String> patterns(boolean dayFirst) {
    return (dayFirst ? DAY_FIRST : MONTH_FIRST).stream().map(Pattern::pattern).toList();
  }

  /** Null for a cell that is no date. */
  static @Nullable WrittenDate read(Object cell, boolean dayFirst, DateScale timeline) {
    if (cell instanceof String text) {
      // Most cells that come here are words, which the patterns would be slow to turn down.
      return text.length() < SHORTEST || !parted(text) ? null : parse(text, dayFirst, timeline);
    } else if (cell instanceof java.sql.Date date) {
      return local(date.toLocalDate().atStartOfDay());
    } else if (cell instanceof LocalDate date) {
      return local(date.atStartOfDay());
    } else if (cell instanceof LocalDateTime time) {
      return local(time);
    } else if (cell instanceof Timestamp time) {
      return instant(time.toInstant());
    }
    return cell instanceof Instant time ? instant(time) : null;
  }

  private static boolean parted(String text) {
    return text.indexOf('-') > 0
        || text.indexOf('/') > 0
        || text.indexOf('.') > 0
        || text.indexOf(' ') > 0;
  }

  private static WrittenDate local(LocalDateTime time) {
    return new WrittenDate(time, false, null, WrittenDate.Mark.LOCAL);
  }

  private static WrittenDate instant(Instant time) {
    return new WrittenDate(
        LocalDateTime.ofInstant(time, ZoneOffset.UTC),
        false,
        ZoneOffset.UTC,
        WrittenDate.Mark.INSTANT);
  }

  private static @Nullable WrittenDate parse(String text, boolean dayFirst, DateScale timeline) {
    List<Pattern> forms = dayFirst ? DAY_FIRST : MONTH_FIRST;
    Matcher parts = forms.get(0).matcher(text);
    for (int next = 1; !parts.matches(); next++) {
      if (next == forms.size()) {
        return null;
      }
      parts.usePattern(forms.get(next));
    }
    try {
      int year = Integer.parseInt(parts.group("year"));
      boolean shortYear = parts.group("year").length() == 2;
      int day = Integer.parseInt(parts.group("day"));
      LocalDate date =
          LocalDate.of(shortYear ? timeline.year(year) : year, month(parts.group("month")), day);
      boolean universal = parts.group("utc") != null;
      String zone = universal ? "Z" : parts.group("zone");
      return new WrittenDate(
          date.atTime(time(parts)),
          shortYear,
          zone == null ? null : ZoneOffset.of(zone),
          universal ? WrittenDate.Mark.UNIVERSAL : WrittenDate.Mark.LOCAL);
    } catch (DateTimeException e) {
      return null;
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

  /** All forms, the commonest first, given the start of those whose order may differ. */
  private static List<Pattern> forms(String start) {
    List<Pattern> forms = new ArrayList<>(UNAMBIGUOUS);
    forms.add(1, form(start + "/(?<year>\\d{4}|\\d\\d)"));
    forms.add(form(start + "-(?<year>\\d{4})"));
    return List.copyOf(forms);
  }

  private static Pattern form(String date) {
    return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
  }
}
