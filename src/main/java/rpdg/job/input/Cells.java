package rpdg.job.input;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Cells as text: which are missing, and which are the same level. */
public final class Cells implements Serializable {
  private static final long serialVersionUID = 1;

  private static final List<String> MISSING =
      List.of("", "?", "NA", "N/A", "n/a", "#N/A", "null", "NULL", "\\N");
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("-?\\d+\\.0+");

  /** Takes only an empty cell for missing. */
  public static final Cells VERBATIM = new Cells(Stream.of(""), false, Spelling.PLAIN);

  private final Set<String> missing;
  private final int longest;
  private final boolean further;
  private final Spelling spelling;

  /** Takes the usual words for missing, and some further ones. */
  public Cells(Collection<String> furtherMissing) {
    this(
        Stream.concat(MISSING.stream(), furtherMissing.stream()),
        !furtherMissing.isEmpty(),
        Spelling.PLAIN);
  }

  private Cells(Stream<String> words, boolean further, Spelling spelling) {
    this.further = further;
    this.spelling = spelling;
    missing = words.map(Cells::trim).collect(Collectors.toCollection(HashSet::new));
    longest = missing.stream().mapToInt(String::length).max().orElse(0);
  }

  /** The same for a column that is written in a way of its own. */
  public Cells spelt(Spelling own) {
    boolean codes = own.form() == Spelling.Form.LETTER_CODES;
    return own.equals(spelling)
        ? this
        : new Cells(missing.stream().filter(word -> !(codes && word.equals("NA"))), further, own);
  }

  /** Every word that means a missing cell, sorted. */
  public List<String> missingWords() {
    return missing.stream().sorted().toList();
  }

  /** Returns the cell, trimmed and in its plain spelling, or null if it is missing. */
  public @Nullable Object present(@Nullable Object cell) {
    if (cell instanceof String text) {
      String trimmed = trim(text);
      return trimmed.length() <= longest && missing.contains(trimmed)
          ? null
          : spelling.plain(trimmed);
    }
    boolean number = cell instanceof Number || cell instanceof PlainNumber;
    return cell == null || (number && further && missing.contains(text(cell)))
        ? null
        : spelling.plain(cell);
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
