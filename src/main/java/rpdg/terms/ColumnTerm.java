package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.Variable;

/** A term of one column, after which it is named. */
public interface ColumnTerm extends Term {
  Variable variable();

  @Override
  default String name() {
    return variable().column();
  }

  @Override
  default List<Variable> variables() {
    return List.of(variable());
  }
}
