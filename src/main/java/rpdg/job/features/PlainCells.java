package rpdg.job.features;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;

/**
 * Some variables' cells in a form that is free of their table's notation, so that they can be
 * changed and encoded again. A number or a date is a {@link Double}, a level is a text, and a gap
 * is null.
 *
 * @param readers those of the table, one for each variable
 */
public record PlainCells(List<Variable> variables, List<CellReader> readers)
    implements Serializable {
  /** Takes predictors of the data's preparation, or the columns of its offset. */
  public static PlainCells of(PreparedData data, List<Variable> variables) {
    return new PlainCells(variables, variables.stream().map(data.bound().readers::get).toList());
  }

  /** Takes a row of the table. */
  public @Nullable Object[] from(@Nullable Object[] row) {
    @Nullable Object[] cells = new Object[variables.size()];
    for (int at = 0; at < cells.length; at++) {
      CellReader reader = readers.get(at);
      Object cell = reader.cell(row);
      if (variables.get(at).valued()) {
        double value = reader.value(row);
        cells[at] = Double.isNaN(value) ? null : value;
      } else if (variables.get(at).content() == Content.LEVELS) {
        Object level = reader.cells().present(cell);
        cells[at] = level == null ? null : Cells.level(level);
      } else {
        cells[at] = cell;
      }
    }
    return cells;
  }

  /** What a model's encoders take for rows of plain cells, one for each of these variables. */
  public static Function<Variable, CellReader> readers(
      Preparation preparation, List<Variable> variables) {
    Map<Variable, CellReader> readers = new HashMap<>();
    Cells text = preparation.cells(List.of());
    for (Variable each : variables) {
      Cells cells = each.valued() ? Cells.VERBATIM : text.spelt(each.spelling());
      readers.put(each, new CellReader(each.column(), readers.size(), cells, CellFormat.POINT));
    }
    return each -> Objects.requireNonNull(readers.get(each));
  }
}
