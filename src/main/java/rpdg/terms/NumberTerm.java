package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Variable;

/**
 * A number or a date as one feature.
 *
 * @param fill what stands in for a gap
 */
public record NumberTerm(Variable variable, double fill) implements ColumnTerm {

  @Override
  public int width() {
    return 1;
  }

  @Override
  public String feature(int at) {
    return name();
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    return (cells, start, row) -> row.add(start, reader.valueOr(fill, cells));
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.numbers(List.of("coalesce(%s, %sD)".formatted(sql.value(variable), fill)));
  }

  @Override
  public void typical(int start, SparseRow row) {
    row.add(start, fill);
  }
}
