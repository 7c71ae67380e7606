package rpdg.terms;

import java.util.List;

/** A number or a date as one feature. */
public record NumberTerm(String name, Quantity quantity, double fill) implements QuantityTerm {
  @Override
  public int width() {
    return 1;
  }

  @Override
  public String feature(int at) {
    return name;
  }

  @Override
  public TermEncoder encoder(Binder table) {
    ValueReader reader = filled(table);
    return (cells, start, row) -> row.add(start, reader.value(cells));
  }

  @Override
  public void sql(SqlWriter sql) {
    sql.numbers(List.of(filled(sql)));
  }

  @Override
  public void typical(int start, SparseRow row) {
    row.add(start, fill);
  }
}
