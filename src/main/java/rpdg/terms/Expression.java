package rpdg.terms;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import rpdg.terms.Arithmetic.Calculation;
import rpdg.terms.Arithmetic.ColumnValue;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.Variable;

/**
 * A column, or arithmetic on columns, as a user asks for it.
 *
 * @param name the column's, or else the arithmetic as it is written
 */
public record Expression(String name, Arithmetic arithmetic) implements Serializable {
  public static Expression of(String column) {
    return new Expression(column, new ColumnValue(column));
  }

  /** Whether it is more than a column. */
  public boolean computed() {
    return !(arithmetic instanceof ColumnValue);
  }

  /** Whether it is 1 where something is true, and else 0. */
  public boolean comparison() {
    return arithmetic instanceof Calculation last && last.operator().compares();
  }

  public List<String> columns() {
    return arithmetic.columns().distinct().toList();
  }

  Map<String, Need> needs() {
    Map<String, Need> needs = new LinkedHashMap<>();
    columns().forEach(column -> needs.put(column, Need.VALUES));
    return needs;
  }

  /** Refuses a column that holds no numbers or dates, which some term needs. */
  Quantity valuedIn(TrainingTable table, String term) {
    Quantity quantity = bind(table::variable);
    for (Variable variable : quantity.variables()) {
      if (!variable.valued()) {
        throw TrainingTable.unfit(variable, term + " needs numbers or dates");
      }
    }
    return quantity;
  }

  /** Takes how each of its columns is read. */
  public Quantity bind(Function<String, Variable> variables) {
    return new Quantity(this, columns().stream().map(variables).toList());
  }
}
