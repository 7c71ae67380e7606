package rpdg.job.features.profile;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Cells;
import rpdg.job.input.Place;
import rpdg.job.input.Tokens;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/** A column of free text: in how many rows each word occurs. */
public final class WordProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final String column;
  private final Cells cells;
  private final int limit;
  private final Map<String, Long> rows = new HashMap<>();

  /** Makes an empty profile that refuses more words than the limit, or counts none if that is 0. */
  public WordProfile(String column, Cells cells, int limit) {
    this.column = column;
    this.cells = cells;
    this.limit = limit;
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    Object cell = limit == 0 ? null : cells.present(raw);
    if (cell != null) {
      Set<String> seen = new HashSet<>();
      Tokens.each(cell, word -> count(word, seen.add(word) ? 1 : 0));
    }
  }

  @Override
  public void merge(ColumnProfile later) {
    ((WordProfile) later).rows.forEach(this::count);
  }

  private void count(String word, long more) {
    rows.merge(word, more, Long::sum);
    if (rows.size() > limit) {
      throw new BadInputException(
          "Column %s has more than %s. If that is right, raise --max-term-features."
              .formatted(Words.quote(column), Words.count(limit, "different word")));
    }
  }

  /** The words of at least so many rows, sorted. */
  public List<String> words(int leastRows) {
    return rows.entrySet().stream()
        .filter(word -> word.getValue() >= leastRows)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
