package rpdg.terms;

import java.util.List;
import rpdg.terms.cell.Variable;

/** A term of one column. */
public interface ColumnTerm extends Term {
  Variable variable();

  @Override
  default String plainName() {
    return variable().column();
  }

  @Override
  default List<Variable> variables() {
    return List.of(variable());
  }
}
