package rpdg.terms.cell;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A column's cells: which are missing, what they are worth, and which are the same level. */
public final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  private static final List<String> MISSING =
      List.of("", "?", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "\\N");
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("-?\\d+\\.0+");

  /** A whole number with a decimal comma. Three zeros could be thousands. */
  public static final String WHOLE_WITH_COMMA = "(-?\\d+),00?";

  private static final Pattern COMMA_ZEROS = Pattern.compile(WHOLE_WITH_COMMA);

  /** As pandas and NumPy write a gap. */
  private static final List<String> NOT_A_NUMBER = List.of("NaN", "nan");

  /** Takes only an empty cell for missing. */
  public static final Cells VERBATIM = new Cells(Stream.of(""), Spelling.PLAIN, false);

  private final Set<String> missing;
  private final int longest;

  /** The words for missing that are numbers, which match however the number is written. */
  private final double[] sentinels;

  private final Spelling spelling;
  private final boolean format1;

  /** Takes the usual words for missing, and some further ones. */
  public Cells(Collection<String> furtherMissing) {
    this(furtherMissing, false);
  }

  /** With {@code format1}, it reads as the models that were stored in that format do. */
  public Cells(Collection<String> furtherMissing, boolean format1) {
    this(
        Stream.of(MISSING, format1 ? List.<String>of() : NOT_A_NUMBER, furtherMissing)
            .flatMap(Collection::stream),
        Spelling.PLAIN,
        format1);
  }

  private Cells(Stream<String> words, Spelling spelling, boolean format1) {
    this.spelling = spelling;
    this.format1 = format1;
    missing = words.map(Cells::trim).collect(Collectors.toCollection(HashSet::new));
    longest = missing.stream().mapToInt(String::length).max().orElse(0);
    sentinels =
        missing.stream()
            .mapToDouble(word -> Numbers.plain(word, 0, word.length()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
  }

  /** The same for a column that is written in a way of its own. */
  public Cells spelt(Spelling own) {
    boolean codes = own.form() == Spelling.Form.LETTER_CODES;
    return own.equals(spelling)
        ? this
        : new Cells(missing.stream().filter(word -> !(codes && word.equals("NA"))), own, format1);
  }

  public Spelling spelling() {
    return spelling;
  }

  public boolean format1() {
    return format1;
  }

  /** Every word that means a missing cell, sorted. */
  public List<String> missingWords() {
    return missing.stream().sorted().toList();
  }

  /** The numbers that mean a missing cell. */
  public double[] sentinels() {
    return sentinels.clone();
  }

  /** Returns the cell, trimmed and in its plain spelling, or null if it is missing. */
  public @Nullable Object present(@Nullable Object raw) {
    Object cell = raw instanceof String text ? trim(text) : raw;
    if (cell == null || marksGap(cell)) {
      return null;
    }
    Object plain = spelling.plain(cell);
    boolean expected =
        switch (spelling.expected()) {
          case ANYTHING -> true;
          case NUMBERS -> reads(CellFormat.POINT, plain) || reads(CellFormat.COMMA, plain);
          case DATES ->
              date(CellFormat.DAY_FIRST, plain) != null
                  || date(CellFormat.MONTH_FIRST, plain) != null;
        };
    return expected ? plain : null;
  }

  private boolean marksGap(Object cell) {
    if (cell instanceof String text && text.length() <= longest && missing.contains(text)) {
      return true;
    } else if (cell instanceof Number number && Double.isNaN(number.doubleValue())) {
      return missing.contains("NaN");
    } else if (sentinels.length == 0) {
      return false;
    }
    String text = text(cell);
    if (format1) {
      return missing.contains(text);
    }
    int comma = text.indexOf(',');
    int end = comma > 0 && COMMA_ZEROS.matcher(text).matches() ? comma : text.length();
    double value = Numbers.plain(text, 0, end);
    return Arrays.stream(sentinels).anyMatch(gap -> gap == value);
  }

  private boolean reads(CellFormat reading, Object cell) {
    return !Double.isNaN(value(reading, cell));
  }

  /** The value of a cell that is {@link #present}; NaN if it has none in this reading and unit. */
  public double value(CellFormat reading, Object cell) {
    if (reading.isDate()) {
      return timeline().days(date(reading, cell));
    }
    double value = reading.value(cell);
    return value == 0 || spelling.admits(Numbers.sign(cell)) ? value : Double.NaN;
  }

  /** Null for a cell that is no date in this reading. */
  public @Nullable WrittenDate date(CellFormat reading, Object cell) {
    return Dates.read(cell, reading == CellFormat.DAY_FIRST, timeline());
  }

  public DateScale timeline() {
    return format1 ? DateScale.FORMAT_1 : spelling.timeline();
  }

  /** A cell as text. Whole numbers have no point. */
  public static String text(Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      double value = ((Number) cell).doubleValue();
      return value == Math.rint(value) && Math.abs(value) < 1e15
          ? Long.toString((long) value)
          : cell.toString();
    }
    return cell instanceof IndexedValues pairs ? pairs.text() : trim(cell.toString());
  }

  /** The one spelling of a cell that is used as a category. */
  public static String level(Object cell) {
    String text = text(cell);
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.toLowerCase(Locale.ROOT);
    }
    if (text.endsWith("0") && text.indexOf('.') > 0 && WHOLE_WITH_POINT.matcher(text).matches()) {
      return text.substring(0, text.indexOf('.'));
    }
    return composed(text);
  }

  /** Joins accents to their letters, which macOS stores apart. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x300) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  /** Removes spaces of every kind and control characters from both ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  public static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF));
  }
}
