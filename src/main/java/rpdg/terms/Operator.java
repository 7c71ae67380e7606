package rpdg.terms;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Arithmetic} can do. The constants' names are stored. Spark SQL uses {@link
 * StrictMath} too, so both give the same bits on every machine.
 */
public enum Operator {
  ADD("+", "(%s + %s)"),
  SUBTRACT("-", "(%s - %s)"),
  MULTIPLY("*", "(%s * %s)"),
  NEGATIVE("", "(- %s)"),
  DIVIDE("/", "try_divide(%s, %s)"),
  POWER("^", "pow(%s, %s)"),
  LESS("<", "CAST(%s < %s AS DOUBLE)"),
  AT_MOST("<=", "CAST(%s <= %s AS DOUBLE)"),
  GREATER(">", "CAST(%s > %s AS DOUBLE)"),
  AT_LEAST(">=", "CAST(%s >= %s AS DOUBLE)"),
  EQUAL("==", "CAST(%s = %s AS DOUBLE)"),
  UNEQUAL("!=", "CAST(%s <> %s AS DOUBLE)"),
  LOG("log", "ln(%s)"),
  LOG1P("log1p", "log1p(%s)"),
  LOG2("log2", "log2(%s)"),
  LOG10("log10", "log10(%s)"),
  SQRT("sqrt", "sqrt(%s)"),
  EXP("exp", "exp(%s)"),
  ABS("abs", "abs(%s)"),
  PMIN("pmin", "least(%s, %s)"),
  PMAX("pmax", "greatest(%s, %s)");

  private final String symbol;
  private final String sql;

  Operator(String symbol, String sql) {
    this.symbol = symbol;
    this.sql = sql;
  }

  /** That which R writes so, if there is one. A minus is that of two operands. */
  public static @Nullable Operator written(String symbol) {
    return Arrays.stream(values())
        .filter(each -> each.symbol.equals(symbol))
        .findAny()
        .orElse(null);
  }

  /** The names of those that are written as functions. */
  public static List<String> functions() {
    return Arrays.stream(values())
        .map(each -> each.symbol)
        .filter(name -> name.matches("\\w+"))
        .toList();
  }

  /** The number of its operands. */
  public int arity() {
    return sql.indexOf("%s") == sql.lastIndexOf("%s") ? 1 : 2;
  }

  /** Whether it gives 1 for true and 0 for false. */
  boolean compares() {
    return symbol.matches("[<>=!]+");
  }

  /** Whether its result is not finite whenever an operand is not. */
  boolean propagates() {
    return this == ADD || this == SUBTRACT || this == MULTIPLY || this == NEGATIVE;
  }

  String sql(List<String> operands) {
    return sql.formatted(operands.toArray());
  }

  /** NaN unless the operands and the result are finite. With one operand, {@code b} is unused. */
  double apply(double a, double b) {
    double result =
        switch (this) {
          case ADD -> a + b;
          case SUBTRACT -> a - b;
          case MULTIPLY -> a * b;
          case NEGATIVE -> -a;
          case DIVIDE -> a / b;
          case POWER -> StrictMath.pow(a, b);
          case LESS -> a < b ? 1 : 0;
          case AT_MOST -> a <= b ? 1 : 0;
          case GREATER -> a > b ? 1 : 0;
          case AT_LEAST -> a >= b ? 1 : 0;
          case EQUAL -> a == b ? 1 : 0;
          case UNEQUAL -> a != b ? 1 : 0;
          case LOG -> StrictMath.log(a);
          case LOG1P -> StrictMath.log1p(a);
          case LOG2 -> StrictMath.log(a) / StrictMath.log(2);
          case LOG10 -> StrictMath.log10(a);
          case SQRT -> Math.sqrt(a);
          case EXP -> StrictMath.exp(a);
          case ABS -> Math.abs(a);
          case PMIN -> Math.min(a, b);
          case PMAX -> Math.max(a, b);
        };
    return Double.isFinite(a) && Double.isFinite(b) && Double.isFinite(result)
        ? result
        : Double.NaN;
  }
}
