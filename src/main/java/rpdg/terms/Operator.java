package rpdg.terms;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/**
 * What {@link Arithmetic} can do. The constants' names are stored. Spark SQL uses {@link
 * StrictMath} too, so both give the same bits on every machine.
 */
public enum Operator {
  ADD("+", 2),
  SUBTRACT("-", 2),
  MULTIPLY("*", 2),
  NEGATIVE("", 1),
  DIVIDE("/", 2),
  POWER("^", 2),
  LESS("<", 2),
  AT_MOST("<=", 2),
  GREATER(">", 2),
  AT_LEAST(">=", 2),
  EQUAL("==", 2),
  UNEQUAL("!=", 2),
  LOG("log", 1),
  LOG1P("log1p", 1),
  LOG2("log2", 1),
  LOG10("log10", 1),
  SQRT("sqrt", 1),
  EXP("exp", 1),
  ABS("abs", 1),
  PMIN("pmin", 2),
  PMAX("pmax", 2);

  private final String symbol;
  private final int arity;

  Operator(String symbol, int arity) {
    this.symbol = symbol;
    this.arity = arity;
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
    return arity;
  }

  /** Whether it gives 1 for true and 0 for false. */
  boolean compares() {
    return symbol.matches("[<>=!]+");
  }

  /** Whether its result is not finite whenever an operand is not. */
  boolean propagates() {
    return this == ADD || this == SUBTRACT || this == MULTIPLY || this == NEGATIVE;
  }

  /** It gives null, or a number that is not finite, where {@link #apply} gives NaN. */
  String sql(SqlDialect dialect, List<String> operands) {
    String a = operands.get(0);
    String b = operands.get(arity - 1);
    String quotient = "(%s / nullif(%s, 0))";
    return switch (this) {
      case ADD, SUBTRACT, MULTIPLY -> "(%s %s %s)".formatted(a, symbol, b);
      case NEGATIVE -> "(- " + a + ")";
      case DIVIDE -> dialect.say("try_divide(%s, %s)", quotient, quotient, a, b);
      case POWER -> "pow(%s, %s)".formatted(a, b);
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL ->
          dialect.real(
              "CASE WHEN %s %s %s THEN 1 ELSE 0 END".formatted(a, this == EQUAL ? "=" : symbol, b));
      case LOG -> guarded(dialect, a, "ln", "WHEN x > 0 THEN ln(x)");
      // The rounding of 1 + x is in the quotient's two parts, and cancels.
      case LOG1P ->
          guarded(
              dialect,
              a,
              symbol,
              "WHEN 1 + x = 1 THEN x WHEN x > -1 THEN ln(1 + x) * (x / (1 + x - 1))");
      case LOG2 ->
          guarded(dialect, a, symbol, "WHEN x > 0 THEN ln(x) / " + Sql.number(StrictMath.log(2)));
      case LOG10 -> guarded(dialect, a, symbol, "WHEN x > 0 THEN log10(x)");
      case SQRT -> guarded(dialect, a, symbol, "WHEN x >= 0 THEN sqrt(x)");
      case EXP -> guarded(dialect, a, symbol, "WHEN x < -700 THEN 0 WHEN x < 709.78 THEN exp(x)");
      case ABS -> "abs(" + a + ")";
      case PMIN -> "least(%s, %s)".formatted(a, b);
      case PMAX -> "greatest(%s, %s)".formatted(a, b);
    };
  }

  /**
   * Spark's function, or else some cases of x. The other dialects would fail beyond a function's
   * domain without naming the column, and PostgreSQL also where a result underflows.
   */
  private static String guarded(SqlDialect dialect, String operand, String function, String cases) {
    return dialect == SqlDialect.SPARK
        ? function + "(" + operand + ")"
        : dialect.let("rpdg_x", operand, "CASE " + cases.replaceAll("\\bx\\b", "rpdg_x") + " END");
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
