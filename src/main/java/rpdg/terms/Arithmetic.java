package rpdg.terms;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/** A tree of operations on a row's numbers. It is stored as such, and never as a user's text. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(name = "literal", value = Arithmetic.Literal.class),
  @JsonSubTypes.Type(name = "column", value = Arithmetic.ColumnValue.class),
  @JsonSubTypes.Type(name = "calculation", value = Arithmetic.Calculation.class),
})
public sealed interface Arithmetic extends Serializable {
  /** The columns that it reads, as often as they occur. */
  Stream<String> columns();

  /** Takes the reader of each column. The result is NaN if that of any step is not finite. */
  ValueReader reader(Function<String, ValueReader> columns);

  /**
   * The same in SQL.
   *
   * @param finite wraps an expression so that the query fails unless it is finite
   */
  String sql(SqlDialect dialect, UnaryOperator<String> columns, UnaryOperator<String> finite);

  default int operations() {
    return 0;
  }

  default Arithmetic plus(Arithmetic other) {
    return new Calculation(Operator.ADD, List.of(this, other));
  }

  /** A number that the formula states. */
  record Literal(double value) implements Arithmetic {
    @Override
    public Stream<String> columns() {
      return Stream.empty();
    }

    @Override
    public ValueReader reader(Function<String, ValueReader> columns) {
      return cells -> value;
    }

    @Override
    public String sql(
        SqlDialect dialect, UnaryOperator<String> columns, UnaryOperator<String> finite) {
      return dialect.real(Sql.number(value));
    }
  }

  /** A column's number or date. */
  record ColumnValue(String column) implements Arithmetic {
    @Override
    public Stream<String> columns() {
      return Stream.of(column);
    }

    @Override
    public ValueReader reader(Function<String, ValueReader> columns) {
      return columns.apply(column);
    }

    @Override
    public String sql(
        SqlDialect dialect, UnaryOperator<String> columns, UnaryOperator<String> finite) {
      return columns.apply(column);
    }
  }

  /** An operator and its operands. */
  record Calculation(Operator operator, List<Arithmetic> operands) implements Arithmetic {
    public Calculation {
      if (operands.size() != operator.arity()) {
        throw new IllegalArgumentException("has an operator with too few or too many operands");
      }
    }

    @Override
    public Stream<String> columns() {
      return operands.stream().flatMap(Arithmetic::columns);
    }

    @Override
    public int operations() {
      return 1 + operands.stream().mapToInt(Arithmetic::operations).sum();
    }

    @Override
    public ValueReader reader(Function<String, ValueReader> columns) {
      ValueReader first = operands.get(0).reader(columns);
      if (operands.size() == 1) {
        return cells -> operator.apply(first.value(cells), 0);
      }
      ValueReader second = operands.get(1).reader(columns);
      return cells -> operator.apply(first.value(cells), second.value(cells));
    }

    @Override
    public String sql(
        SqlDialect dialect, UnaryOperator<String> columns, UnaryOperator<String> finite) {
      return operator.sql(
          dialect,
          operands.stream()
              .map(
                  each ->
                      operator.propagates() || each.operations() == 0
                          ? each.sql(dialect, columns, finite)
                          : finite.apply(each.sql(dialect, columns, finite)))
              .toList());
    }
  }
}
