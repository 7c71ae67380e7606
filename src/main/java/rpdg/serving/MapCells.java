package rpdg.serving;

import java.lang.reflect.Array;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.job.features.RowReader;
import rpdg.problem.BadInputException;
import rpdg.terms.Term;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/** Takes from a map the cells that a model reads, in the types that its terms know. */
final class MapCells {
  private final List<Variable> variables;

  /** For each variable that holds vectors, its term. */
  private final @Nullable VectorTerm[] vectors;

  MapCells(Preparation preparation) {
    variables = preparation.variables(false);
    vectors = new VectorTerm[variables.size()];
    for (Term term : preparation.design().terms()) {
      if (term instanceof VectorTerm vector) {
        vectors[variables.indexOf(vector.variable())] = vector;
      }
    }
  }

  List<String> columns() {
    return variables.stream().map(Variable::column).distinct().toList();
  }

  @Nullable Object[] of(Map<String, ? extends @Nullable Object> row) {
    @Nullable Object[] cells = new Object[vectors.length];
    for (int at = 0; at < cells.length; at++) {
      String column = variables.get(at).column();
      Object cell = row.get(column);
      if (cell == null && !row.containsKey(column)) {
        cell = row.get(respelt(column, row.keySet()));
      }
      VectorTerm vector = vectors[at];
      cells[at] = vector == null ? single(variables.get(at), cell) : entries(vector, cell);
    }
    return cells;
  }

  /** A misspelt key must not pass for a gap. */
  private static String respelt(String column, Set<String> keys) {
    return new Names(List.copyOf(keys))
        .spelling(column)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The row has no key %s, which the model needs. For a gap, give null or empty text."
                        .formatted(Words.quote(column))));
  }

  private static @Nullable Object single(Variable variable, @Nullable Object cell) {
    if (cell == null || cell instanceof String || cell instanceof Number) {
      return cell;
    } else if (cell instanceof ZonedDateTime time) {
      return time.toOffsetDateTime().toString();
    } else if (cell instanceof LocalTime time) {
      return time.truncatedTo(ChronoUnit.SECONDS).toString();
    } else if (cell instanceof Collection || cell instanceof Map || cell.getClass().isArray()) {
      throw RowReader.refusal(variable, cell, "but the model was trained on single values.");
    }
    return cell instanceof OffsetDateTime || cell instanceof CharSequence ? cell.toString() : cell;
  }

  /** The keys of a map are the indices of the training rows, which for LIBSVM may begin at 1. */
  private static IndexedValues entries(VectorTerm term, @Nullable Object cell) {
    SortedMap<Integer, Double> entries = new TreeMap<>();
    boolean sized = term.variable().content() != Content.PAIRS;
    if (cell instanceof Map<?, ?> sparse) {
      for (Map.Entry<?, ?> entry : sparse.entrySet()) {
        String index = String.valueOf(entry.getKey());
        require(
            index.matches("\\d{1,9}") && (!sized || Integer.parseInt(index) < term.width()),
            term,
            cell);
        entries.put(Integer.valueOf(index), number(entry.getValue()));
      }
    } else {
      Object dense = cell instanceof List<?> list ? list.toArray() : cell;
      int length = dense != null && dense.getClass().isArray() ? Array.getLength(dense) : -1;
      require(sized ? length == term.width() : length >= 0, term, cell);
      for (int at = 0; at < length; at++) {
        entries.put(term.first() + at, number(Array.get(dense, at)));
      }
    }
    require(entries.values().stream().allMatch(Double::isFinite), term, cell);
    return new IndexedValues(
        entries.keySet().stream().mapToInt(index -> index).toArray(),
        entries.values().stream().mapToDouble(value -> value).toArray());
  }

  private static double number(@Nullable Object value) {
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static void require(boolean holds, VectorTerm term, @Nullable Object cell) {
    if (!holds) {
      throw RowReader.refusal(
          term.variable(), cell, "but the model needs %s finite numbers.".formatted(term.width()));
    }
  }
}
