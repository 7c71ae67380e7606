package rpdg.job.input;

import java.io.Serializable;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A way of writing cells that only a whole column can show. It is found in training and stored, so
 * a model keeps its reading.
 *
 * @param unit of an amount; otherwise empty
 */
public record Spelling(Form form, String unit) implements Serializable {
  public static final Spelling PLAIN = new Spelling(Form.PLAIN, "");

  /** A spreadsheet's number for 1970-01-01. */
  public static final int SERIAL_EPOCH = 25_569;

  /** The forms, each with the pattern of its cells. */
  @SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
  public enum Form {
    PLAIN("(?!)"),
    /** {@code 16500 km} or {@code USD 12}. */
    AMOUNT("(?:(\\p{Lu}{3})\\h)?([^\\p{L}]*?\\d)(?:\\h(\\p{L}[\\p{L}/]*+))?"),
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
    /** Levels of two capitals, among which {@code NA} is one and not a gap. */
    LETTER_CODES("[A-Z]{2}");

    private final Pattern pattern;

    Form(String pattern) {
      this.pattern = Pattern.compile(pattern);
    }

    public Matcher matcher(String cell) {
      return pattern.matcher(cell);
    }
  }

  public static Spelling of(Form form) {
    return new Spelling(form, "");
  }

  /** The amount of which a cell is one. Its unit is empty if the cell has none. */
  public static Spelling amount(String cell) {
    Matcher parts = Form.AMOUNT.matcher(cell);
    return new Spelling(Form.AMOUNT, parts.matches() ? unit(parts) : "");
  }

  private static String unit(Matcher amount) {
    return (amount.group(1) == null ? "" : amount.group(1))
        + (amount.group(3) == null ? "" : amount.group(3));
  }

  /** Whether such cells are dates or times. */
  public boolean timed() {
    return form != Form.PLAIN && form != Form.AMOUNT && form != Form.LETTER_CODES;
  }

  /** The cell as {@link CellFormat} reads it. One that is not in this form stays as it is. */
  public Object plain(Object cell) {
    if (form == Form.PLAIN || form == Form.LETTER_CODES) {
      return cell;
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
          Instant.ofEpochSecond(Math.round((number(parts) - SERIAL_EPOCH) * 86_400));
      case EPOCH_SECONDS -> Instant.ofEpochSecond(Math.round(number(parts)));
      case PLAIN, LETTER_CODES -> cell;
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
      case PLAIN -> "it is written";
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
