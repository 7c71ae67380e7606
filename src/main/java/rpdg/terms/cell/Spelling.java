package rpdg.terms.cell;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A way of writing cells that only a whole column can show. It is found in training and stored, so
 * a model keeps its reading.
 *
 * @param unit of an amount. For plain numbers it is their sign, {@link #BARE} or {@link #SHARE}; or
 *     empty, which admits any
 * @param reading that which the training cells needed; null if they were plain
 * @param expected what the column holds, if every other cell is a gap
 */
public record Spelling(
    Form form,
    String unit,
    @JsonSetter(nulls = Nulls.SET) @Nullable CellFormat reading,
    DateScale timeline,
    Expected expected)
    implements Serializable {
  public static final Spelling PLAIN = of(Form.PLAIN);

  /** The unit of numbers without a sign, among which 12% could mean 12 or 0.12. */
  public static final String BARE = "1";

  /** The unit of numbers from -1 to 1 without a sign, among which 12% is 0.12. */
  public static final String SHARE = "share";

  public static final String PER_CENT = "%";

  /** A spreadsheet's number for 1970-01-01. */
  public static final int SERIAL_EPOCH = 25_569;

  /** The part of an amount's pattern by which the e5 of 1e5 is no unit. */
  public static final String NO_EXPONENT = "(?![eE][+-]?\\d)";

  /** What a cell must be in order not to count as missing. */
  public enum Expected {
    ANYTHING,
    NUMBERS,
    DATES
  }

  /** The forms, each with the pattern of its cells. */
  @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
  public enum Form {
    PLAIN("(?!)"),
    /** {@code 16500 km}, {@code 102m²}, {@code 21 °C} or {@code USD 12}. */
    AMOUNT(
        "(?:(\\p{Lu}{3})\\h)?([^\\p{L}]*?\\d)(?:\\h?("
            + NO_EXPONENT
            + "[\\p{L}\\p{So}][\\p{L}\\p{M}\\p{N}\\p{So}/.]*+))?"),
    /** {@code Dec-2015} or {@code Dec-15}. */
    MONTH_NAME("([A-Za-z]{3,9})[ -](\\d{4}|\\d\\d)"),
    /** {@code 2015-12}. */
    YEAR_MONTH("((?:19|20)\\d\\d)-(\\d\\d)"),
    /** {@code 20170602}. */
    DIGIT_DATE("(\\d{4})(\\d\\d)(\\d\\d)(?:\\.0+)?"),
    /** {@code 02-06-17}, with the year last. */
    DASHED_DATE("(\\d\\d?)-(\\d\\d?)-(\\d\\d)"),
    /** {@code 14:19} or {@code 2:19:05 PM}, as hours. */
    CLOCK("(\\d\\d?):([0-5]\\d)(?::([0-5]\\d))? ?([AaPp][Mm])?"),
    /** {@code 45123.5}: a spreadsheet's days since 1899-12-30. */
    SERIAL_DATE("\\d{5}(?:[.,]\\d+)?"),
    /** {@code 1700000000}: seconds since 1970. */
    EPOCH_SECONDS("\\d{9,10}(?:[.,]\\d+)?|\\d\\.\\d+E[89]"),
    /** {@code 1.234} for 1234 and never a comma, which Spark's reader takes for fractions. */
    THOUSANDS_POINTS("(?!)"),
    /** Levels of two capitals, among which {@code NA} is one and not a gap. */
    LETTER_CODES("[A-Z]{2}");

    private final Pattern pattern;

    Form(String pattern) {
      this.pattern = Pattern.compile(pattern);
    }

    public String pattern() {
      return pattern.pattern();
    }

    public Matcher matcher(String cell) {
      return pattern.matcher(cell);
    }
  }

  public static Spelling of(Form form) {
    return new Spelling(form, "", null, DateScale.DEFAULT, Expected.ANYTHING);
  }

  public Spelling as(Form own) {
    return new Spelling(own, unit, reading, timeline, expected);
  }

  public Spelling in(String own) {
    return new Spelling(form, own, reading, timeline, expected);
  }

  public Spelling readAs(@Nullable CellFormat own) {
    return new Spelling(form, unit, own, timeline, expected);
  }

  public Spelling on(DateScale own) {
    return new Spelling(form, unit, reading, own, expected);
  }

  public Spelling expecting(Expected own) {
    return new Spelling(form, unit, reading, timeline, own);
  }

  /** The amount of which a cell is one. Its unit is empty if the cell has none. */
  public static Spelling amount(String cell) {
    Matcher parts = Form.AMOUNT.matcher(cell);
    return of(Form.AMOUNT).in(parts.matches() ? unit(parts) : "");
  }

  private static String unit(Matcher amount) {
    return (amount.group(1) == null ? "" : amount.group(1))
        + (amount.group(3) == null ? "" : amount.group(3));
  }

  /** Whether such cells are dates or times. */
  public boolean timed() {
    return rewrites() && form != Form.AMOUNT;
  }

  /** Whether such cells are numbers, dates or times only once they are made {@link #plain}. */
  public boolean rewrites() {
    return form != Form.PLAIN && form != Form.LETTER_CODES && form != Form.THOUSANDS_POINTS;
  }

  /** Whether a number with a {@link Numbers#sign} is in this unit. A zero is in any. */
  public boolean admits(String sign) {
    if (unit.isEmpty() || form == Form.AMOUNT || sign.equals(unit) || unit.equals(SHARE)) {
      return true;
    }
    // Programs and spreadsheets drop a currency's sign, which leaves the amount as it is.
    return !sign.equals(PER_CENT)
        && !unit.equals(PER_CENT)
        && (sign.isEmpty() || unit.equals(BARE));
  }

  /** The cell as {@link CellFormat} reads it. One that is not in this form stays as it is. */
  public Object plain(Object cell) {
    if (!rewrites()) {
      return cell;
    }
    // Spark's reader puts today's date before a time of day.
    WrittenDate typed =
        form == Form.CLOCK && !(cell instanceof String) ? Dates.read(cell, true, timeline) : null;
    if (typed != null) {
      return Math.floorMod(Math.round(timeline.days(typed) * 86_400), 86_400) / 3600.0;
    }
    Matcher parts = form.matcher(Cells.text(cell));
    if (!parts.matches()) {
      return cell;
    }
    return switch (form) {
      case AMOUNT -> unit(parts).equals(unit) ? parts.group(2) : cell;
      case MONTH_NAME -> "1 " + parts.group(1) + " " + parts.group(2);
      case YEAR_MONTH -> parts.group() + "-01";
      case DIGIT_DATE -> parts.group(1) + "-" + parts.group(2) + "-" + parts.group(3);
      case DASHED_DATE -> parts.group().replace('-', '/');
      case CLOCK -> hours(parts);
      case SERIAL_DATE ->
          LocalDateTime.ofEpochSecond(
              Math.round((number(parts) - SERIAL_EPOCH) * 86_400), 0, ZoneOffset.UTC);
      case EPOCH_SECONDS -> Instant.ofEpochSecond(Math.round(number(parts)));
      case PLAIN, LETTER_CODES, THOUSANDS_POINTS -> cell;
    };
  }

  private static double number(Matcher cell) {
    return Double.parseDouble(cell.group().replace(',', '.'));
  }

  private static double hours(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(4) != null) {
      hour = hour % 12 + (clock.group(4).toUpperCase(Locale.ROOT).equals("PM") ? 12 : 0);
    }
    int seconds = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    return (3600 * hour + 60 * Integer.parseInt(clock.group(2)) + seconds) / 3600.0;
  }

  /** What such cells are read as, for a message. */
  public String describe() {
    return switch (form) {
      case PLAIN, THOUSANDS_POINTS -> "it is written";
      case AMOUNT -> "amounts in " + Words.quote(unit);
      case MONTH_NAME, YEAR_MONTH -> "dates, each the first of a month in a year";
      case DIGIT_DATE -> "dates, with the year first";
      case DASHED_DATE -> "dates, with the year last";
      case SERIAL_DATE -> "a spreadsheet's dates, in days since 1899-12-30";
      case EPOCH_SECONDS -> "times, in seconds since 1970";
      case CLOCK -> "times of day, in hours";
      case LETTER_CODES -> "codes, of which NA is one";
    };
  }
}
