package rpdg.job.features;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Tokens;
import rpdg.terms.cell.Words;

/** A column of free text: in how many rows each word occurs. */
final class WordProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final String column;
  private final Cells cells;
  private final int limit;
  final Map<String, Long> rows = new HashMap<>();

  /** Makes an empty profile that refuses more words than the limit. */
  WordProfile(String column, Cells cells, int limit) {
    this.column = column;
    this.cells = cells;
    this.limit = limit;
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    Object cell = cells.present(raw);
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
}
