package rpdg.terms.cell;

import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The words of free text. Stored models rely on these patterns, so a change needs a new format. */
public final class Tokens {
  private static final String LETTERS = "\\p{L}\\p{M}\\p{N}";
  private static final String UNSPACED_SCRIPTS =
      "\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー\\p{IsThai}\\p{IsLao}\\p{IsKhmer}\\p{IsMyanmar}";

  /** A word of a script that has spaces: a run of letters and digits. */
  public static final String WORD = "[" + LETTERS + "&&[^" + UNSPACED_SCRIPTS + "]]++";

  /** A letter of a script that has no spaces between its words. */
  public static final String UNSPACED = "[" + LETTERS + "&&[" + UNSPACED_SCRIPTS + "]]";

  static final Pattern WORDS = Pattern.compile(WORD);
  static final Pattern UNSPACED_RUNS = Pattern.compile(UNSPACED + "++");

  /** Models of format 1 take each Chinese character for a word, and any other run for one. */
  public static final Pattern FORMAT_1 =
      Pattern.compile("\\p{IsHan}|[" + LETTERS + "&&\\P{IsHan}]++");

  /** What a dictionary leaves longer than this is no word, and would slow every search. */
  private static final int LONGEST = 24;

  private Tokens() {}

  /** Hands over each word of a cell, in lower case, as often as it occurs. */
  public static void each(Object cell, Consumer<String> consumer) {
    String text = lowered(cell);
    WORDS.matcher(text).results().map(MatchResult::group).forEach(consumer);
    eachUnspaced(text, consumer);
  }

  /** The places within a text where spaces or dictionaries part two words. */
  public static int breaks(String text) {
    String trimmed = Cells.trim(text);
    int runs = 0;
    for (int i = 1; i < trimmed.length(); i++) {
      runs += Cells.isSpace(trimmed.charAt(i)) && !Cells.isSpace(trimmed.charAt(i - 1)) ? 1 : 0;
    }
    int[] unspaced = {0};
    if (text.chars().anyMatch(c -> c > 0xFF)) {
      eachUnspaced(text, word -> unspaced[0]++);
    }
    return runs + Math.max(0, unspaced[0] - 1);
  }

  /** Splits the runs that have no spaces by ICU's dictionaries. */
  private static void eachUnspaced(String text, Consumer<String> consumer) {
    Matcher run = UNSPACED_RUNS.matcher(text);
    while (run.find()) {
      BreakIterator ends = BreakIterator.getWordInstance(ULocale.ROOT);
      String letters = run.group();
      ends.setText(letters);
      for (int from = 0, to = ends.next(); to != BreakIterator.DONE; from = to, to = ends.next()) {
        if (to - from <= LONGEST) {
          consumer.accept(letters.substring(from, to));
        }
      }
    }
  }

  /** A cell's {@link #candidates} in lower case, with its accents as they are stored. */
  public static Stream<String> uncomposed(Object cell, int longest) {
    return candidates(Cells.text(cell).toLowerCase(Locale.ROOT), WORDS, longest);
  }

  /** A text's words, and each piece of up to so many letters of a script without spaces. */
  static Stream<String> candidates(String text, Pattern words, int longest) {
    Stream<String> runs = longest == 0 ? Stream.empty() : matches(UNSPACED_RUNS, text);
    return Stream.concat(matches(words, text), runs.flatMap(run -> pieces(run, longest)));
  }

  private static Stream<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group);
  }

  private static Stream<String> pieces(String run, int longest) {
    int[] letters = run.codePoints().toArray();
    return IntStream.range(0, letters.length)
        .boxed()
        .flatMap(
            from ->
                IntStream.rangeClosed(1, Math.min(longest, letters.length - from))
                    .mapToObj(length -> new String(letters, from, length)));
  }

  static String lowered(Object cell) {
    return Cells.composed(Cells.text(cell).toLowerCase(Locale.ROOT));
  }
}
