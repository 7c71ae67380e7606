package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.Sql;

/** A term of one number in each row: a column's, or the result of arithmetic. */
public interface QuantityTerm extends Term {
  Quantity quantity();

  /** What stands in for a gap. */
  double fill();

  @Override
  default String plainName() {
    return quantity().name();
  }

  @Override
  default List<Variable> variables() {
    return quantity().variables();
  }

  /** The number, with its gaps filled. */
  default ValueReader filled(Binder table) {
    double fill = fill();
    return quantity().reader(table::reader, cells -> fill);
  }

  /** The same in SQL. */
  default String filled(SqlWriter sql) {
    return sql.once("coalesce(%s, %s)".formatted(quantity().sql(sql), Sql.number(fill())));
  }
}
