package rpdg.terms;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.SqlDialect;

/**
 * An expression, with how training read each of its columns. It is missing where one of them is.
 * Any other row in which it is not finite is refused.
 */
public record Quantity(Expression expression, List<Variable> variables) implements Serializable {
  public Quantity {
    if (!variables.stream().map(Variable::column).toList().equals(expression.columns())) {
      throw new IllegalArgumentException("has arithmetic of other columns than it lists");
    }
  }

  public static Quantity of(Variable variable) {
    return new Quantity(Expression.of(variable.column()), List.of(variable));
  }

  public String name() {
    return expression.name();
  }

  public boolean computed() {
    return expression.computed();
  }

  /**
   * Reads it from the rows of one table.
   *
   * @param gap gives the value of a row in which it is missing, or refuses that row
   */
  public ValueReader reader(Function<Variable, CellReader> readers, ValueReader gap) {
    CellReader[] columns = variables.stream().map(readers).toArray(CellReader[]::new);
    List<String> names = expression.columns();
    ValueReader arithmetic =
        expression.arithmetic().reader(column -> columns[names.indexOf(column)]::value);
    return cells -> {
      double value = arithmetic.value(cells);
      if (Double.isNaN(value)) {
        requireGap(columns, cells);
        return gap.value(cells);
      }
      return value;
    };
  }

  private void requireGap(CellReader[] columns, @Nullable Object[] cells) {
    boolean missing = false;
    for (CellReader column : columns) {
      if (column.missing(cells)) {
        missing = true;
      } else if (Double.isNaN(column.value(cells))) {
        throw column.unreadable();
      }
    }
    if (!missing) {
      throw new BadInputException(
          "%s has no finite value where %s. Correct the row, or give the cell to --missing if it marks a gap."
              .formatted(
                  Words.quote(name()),
                  Arrays.stream(columns)
                      .map(column -> holding(column, cells))
                      .collect(Collectors.joining(" and "))));
    }
  }

  private static String holding(CellReader column, @Nullable Object[] cells) {
    String cell = Cells.text(Objects.requireNonNull(column.cell(cells)));
    return "column " + Words.quote(column.column()) + " holds " + Words.quote(cell);
  }

  /** It in SQL, which is null where it is missing. */
  public String sql(SqlWriter sql) {
    List<String> values = variables.stream().map(sql::value).toList();
    if (!computed()) {
      return values.get(0);
    }
    SqlDialect dialect = sql.dialect();
    List<String> names = expression.columns();
    String cause =
        "%s || concat_ws(', ', %s)"
            .formatted(
                dialect.literal(
                    "%s has no finite value where its columns %s hold "
                        .formatted(Words.quote(name()), Words.list(names))),
                values.stream().map(dialect::text).collect(Collectors.joining(", ")));
    UnaryOperator<String> finite = value -> dialect.finite(value, cause);
    return "CASE WHEN %s IS NOT NULL THEN %s END"
        .formatted(
            String.join(" IS NOT NULL AND ", values),
            finite.apply(
                expression
                    .arithmetic()
                    .sql(dialect, column -> values.get(names.indexOf(column)), finite)));
  }
}
