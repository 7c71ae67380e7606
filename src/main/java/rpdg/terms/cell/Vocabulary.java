package rpdg.terms.cell;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
    return Tokens.candidates(text, cells.format1() ? Tokens.FORMAT_1 : Tokens.WORDS, longest)
        .mapToInt(word -> words.getOrDefault(word, -1))
        .filter(at -> at >= 0)
        .sorted()
        .distinct();
  }
}
