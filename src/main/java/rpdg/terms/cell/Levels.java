package rpdg.terms.cell;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the level that a cell means: the one that is written so, or else the only one with the same
 * {@link #key}. Stored models rely on this rule, so a change needs a new format.
 */
public final class Levels implements Serializable {
  private static final long serialVersionUID = 1;

  /** The level that stands in for a missing text. */
  public static final String MISSING = "(missing)";

  /** A whole number, of which the groups give the shortest spelling. */
  public static final String WHOLE = "(?:\\+|(-))?0*(\\d+)(?:\\.0*)?";

  public static final String ASCII = characters('!', '~');

  /** The same characters in the width of East Asian scripts. */
  public static final String FULL_WIDTH = characters('！', '～');

  private static final Pattern WHOLE_NUMBER = Pattern.compile(WHOLE);
  private static final Pattern NUMBER = Pattern.compile(Numbers.PLAIN);

  private final Cells cells;
  private final List<String> levels;

  // Each is made where it is first needed, which for most tables the second never is.
  private transient volatile @Nullable Map<String, Integer> asWritten;
  private transient volatile @Nullable Keys keys;

  private record Keys(Map<String, Integer> positions, Set<String> shared) {}

  public Levels(List<String> levels, Cells cells) {
    this.levels = levels;
    this.cells = cells;
  }

  private Map<String, Integer> asWritten() {
    Map<String, Integer> known = asWritten;
    if (known == null) {
      known = new HashMap<>(2 * levels.size());
      for (int at = 0; at < levels.size(); at++) {
        String level = levels.get(at);
        // A scoring run may give a level to --missing.
        if (level.equals(MISSING) || cells.present(level) != null) {
          known.put(level, at);
        }
      }
      asWritten = known;
    }
    return known;
  }

  private Keys keys() {
    Keys known = keys;
    if (known == null) {
      Keys made = new Keys(new HashMap<>(), new TreeSet<>());
      asWritten()
          .forEach(
              (level, at) -> {
                if (!cells.format1() && made.positions.put(key(level), at) != null) {
                  made.shared.add(key(level));
                }
              });
      made.positions.keySet().removeAll(made.shared);
      keys = made;
      return made;
    }
    return known;
  }

  private static String characters(char first, char last) {
    return new String(IntStream.rangeClosed(first, last).toArray(), 0, last - first + 1);
  }

  /** A level whatever its case, its width, a final point, and zeros that pad a code. */
  public static String folded(String level) {
    return folded(level, Cells::composed);
  }

  private static String folded(String level, UnaryOperator<String> accents) {
    char[] narrow = level.toCharArray();
    for (int i = 0; i < narrow.length; i++) {
      int at = narrow[i] - FULL_WIDTH.charAt(0);
      narrow[i] = at >= 0 && at < ASCII.length() ? ASCII.charAt(at) : narrow[i];
    }
    String text = accents.apply(new String(narrow).toLowerCase(Locale.ROOT));
    text = text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
    return text.startsWith("0") ? text.replaceFirst("^0+(?=\\d+\\z)", "") : text;
  }

  /** What is left of a level when a spreadsheet or Spark's reader has spelt it anew. */
  public static String key(String level) {
    return simple(level) ? level.toLowerCase(Locale.ROOT) : shortest(folded(level));
  }

  /** The same but for accents, which Spark SQL cannot join to letters that no list names. */
  public static String uncomposedKey(String level) {
    return simple(level) ? level.toLowerCase(Locale.ROOT) : shortest(folded(level, same -> same));
  }

  /** Whether only its case keeps a text from being a key, as for most words and identifiers. */
  private static boolean simple(String text) {
    boolean number = text.isEmpty() || !Character.isLetter(text.charAt(0));
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (number ? c < (i == 0 ? '1' : '0') || c > '9' : c > '~') {
        return false;
      }
    }
    return !text.endsWith(".");
  }

  /** The one spelling of a number, and any other text as it is. */
  private static String shortest(String text) {
    Matcher whole = WHOLE_NUMBER.matcher(text);
    if (whole.matches()) {
      return whole.replaceFirst("$1$2");
    }
    return NUMBER.matcher(text).matches() ? Cells.text(Double.valueOf(text)) : text;
  }

  public Cells cells() {
    return cells;
  }

  /** The keys that several levels have, as 3.1 and 3.10 do. */
  public Set<String> shared() {
    return keys().shared;
  }

  /** The position of a cell's level, or -1 for one that is not listed. */
  public int indexOf(@Nullable Object raw) {
    Integer found = raw instanceof String text ? asWritten().get(text) : null;
    if (found != null) {
      return found;
    }
    Object cell = cells.present(raw);
    String level = cell == null ? MISSING : Cells.level(cell);
    found = asWritten().get(level);
    return found != null ? found : keys().positions.getOrDefault(key(level), -1);
  }

  /** Whether a cell is a typed number, which has lost the spelling that tells some levels apart. */
  public boolean ambiguous(Object cell) {
    return cell instanceof Number
        && !shared().isEmpty()
        && shared().contains(key(Cells.level(cell)));
  }
}
