package rpdg.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import rpdg.terms.Design.Slice;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.VectorCells;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.SqlDialect;

/**
 * A column of vectors, of arrays or of LIBSVM pairs, with a feature for each entry.
 *
 * @param first the LIBSVM index of the first feature, 0 or 1. An index beyond its range is ignored
 */
public record VectorTerm(Variable variable, int width, int first) implements ColumnTerm {

  static VectorTerm learn(TrainingTable table, Variable variable) {
    Slice indices = table.indices(variable);
    return new VectorTerm(variable, indices.width(), indices.start());
  }

  @Override
  public String name() {
    return variable.column();
  }

  @Override
  public String feature(int at) {
    return variable.content() == Content.PAIRS
        ? Integer.toString(first + at)
        : name() + "[" + at + "]";
  }

  @Override
  public OptionalInt firstNumber() {
    return OptionalInt.of(first);
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    return (cells, start, row) -> {
      Object cell = reader.cell(cells);
      if (cell instanceof IndexedValues pairs) {
        write(pairs, first, start, row);
      } else if (cell != null) {
        write(VectorCells.entries(cell), 0, start, row);
      } else {
        throw reader.unreadable();
      }
    };
  }

  /** Adds the entries that lie in its range, which begins at the index {@code least}. */
  private void write(IndexedValues entries, int least, int start, SparseRow row) {
    int[] indices = entries.indices();
    int from = indices.length > 0 && indices[0] < least ? 1 : 0;
    int to = indices.length;
    while (to > from && indices[to - 1] - least >= width) {
      to--;
    }
    row.addAll(entries, from, to, start - least);
  }

  @Override
  public void sql(SqlWriter sql) {
    if (variable.content() == Content.ARRAYS) {
      CellSql cell = sql.cell(variable);
      SqlDialect dialect = sql.dialect();
      List<String> entries = new ArrayList<>();
      for (int at = 1; at <= width; at++) {
        entries.add(dialect.real(dialect.element(cell.column(), at)));
      }
      entries.set(
          0,
          "CASE WHEN %s = %s THEN %s ELSE %s END"
              .formatted(dialect.length(cell.column()), width, entries.get(0), cell.error(need())));
      sql.numbers(entries.stream().map(sql::read).toList());
    } else {
      sql.vector(name());
    }
  }

  /** What SQL says of a column that has an unfit cell. */
  public String need() {
    return "must hold " + Words.count(width, "finite number");
  }
}
