package rpdg.terms.cell;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a model's words in free text. A word of a script without spaces counts wherever its letters
 * stand. So only training needs a dictionary, and Spark's own stages can find the same words.
 */
public final class Vocabulary implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, Integer> words = new HashMap<>();
  private final Cells cells;
  private final int longest;

  public Vocabulary(List<String> words, Cells cells) {
    words.forEach(word -> this.words.put(word, this.words.size()));
    this.cells = cells;
    longest = cells.format1() ? 0 : longestUnspaced(words);
  }

  /** The letters of the longest word that is of a script without spaces; 0 if there is none. */
  public static int longestUnspaced(List<String> words) {
    return words.stream()
        .filter(Tokens.UNSPACED_RUNS.asMatchPredicate())
        .mapToInt(word -> word.codePointCount(0, word.length()))
        .max()
        .orElse(0);
  }

  /** The positions of the words that a cell has, ascending. */
  public IntStream in(@Nullable Object raw) {
    Object cell = cells.present(raw);
    String text = cell == null ? "" : Tokens.lowered(cell);
    Stream<String> spaced = matches(cells.format1() ? Tokens.FORMAT_1 : Tokens.WORDS, text);
    Stream<String> unspaced =
        longest == 0 ? Stream.empty() : matches(Tokens.UNSPACED_RUNS, text).flatMap(this::pieces);
    return Stream.concat(spaced, unspaced)
        .mapToInt(word -> words.getOrDefault(word, -1))
        .filter(at -> at >= 0)
        .sorted()
        .distinct();
  }

  private static Stream<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::group);
  }

  private Stream<String> pieces(String run) {
    int[] letters = run.codePoints().toArray();
    return IntStream.range(0, letters.length)
        .boxed()
        .flatMap(
            from ->
                IntStream.rangeClosed(1, Math.min(longest, letters.length - from))
                    .mapToObj(length -> new String(letters, from, length)));
  }
}
