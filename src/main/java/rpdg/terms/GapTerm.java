package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;

/** A 1 where a number or a date is missing, which gives the gap an effect of its own. */
public record GapTerm(Variable variable) implements ColumnTerm {

  /** A term that fills its column's gaps, and after it this one if there are enough of them. */
  static List<Term> after(ColumnTerm filled, TrainingTable table) {
    return table.values(filled.variable()).gaps() >= table.minCount()
        ? List.of(filled, new GapTerm(filled.variable()))
        : List.of(filled);
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public String feature(int at) {
    return name() + "=" + Levels.MISSING;
  }

  @Override
  public TermEncoder encoder(Binder table) {
    CellReader reader = table.reader(variable);
    return (cells, start, row) -> {
      if (reader.missing(cells)) {
        row.add(start, 1);
      }
    };
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.numbers(List.of("CAST(%s IS NULL AS DOUBLE)".formatted(sql.value(variable))));
  }

  @Override
  public boolean unitless() {
    return true;
  }
}
