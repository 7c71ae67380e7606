package rpdg.job.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.job.formula.Syntax.Infix;
import rpdg.job.formula.Syntax.Negation;
import rpdg.job.formula.Syntax.Numeral;
import rpdg.job.formula.Syntax.Operation;
import rpdg.job.formula.Syntax.Parenthesis;
import rpdg.terms.Arithmetic;
import rpdg.terms.Arithmetic.Calculation;
import rpdg.terms.Arithmetic.ColumnValue;
import rpdg.terms.Arithmetic.Literal;
import rpdg.terms.Expression;
import rpdg.terms.Operator;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** Reads the parts of a formula in which its operators are those of arithmetic. */
final class ArithmeticReader {
  private static final int MOST_OPERATIONS = 100;

  /** What to write for a function of R's that is not here. */
  private static final Map<String, String> INSTEAD =
      Map.of(
          "te", " Use s(x, z).",
          "ti", " Use s(x, z).",
          "ns", " Use s(x), or bs(x).",
          "poly", " Use x + I(x^2), or bs(x).",
          "as.factor", " Use factor(x).",
          "C", " Use factor(x).",
          "ln", " Use log(x).",
          "scale", " The penalty standardizes the features already.",
          "cbind", " Fit the share of successes, with the trials as --weight.");

  private final FormulaText source;
  private final Function<Identifier, String> columns;
  private int operations;

  /** Takes what finds a name in the table. */
  ArithmeticReader(FormulaText source, Function<Identifier, String> columns) {
    this.source = source;
    this.columns = columns;
  }

  /** A part as arithmetic, under the name that it is written with. */
  Expression expression(Syntax part) {
    operations = 0;
    Arithmetic arithmetic = arithmetic(part);
    if (arithmetic instanceof ColumnValue alone) {
      return Expression.of(alone.column());
    } else if (arithmetic.columns().findAny().isEmpty()) {
      throw source.refuse(part.extent(), "This part of the formula has no column in it.");
    }
    return new Expression(source.of(part), arithmetic);
  }

  private Arithmetic arithmetic(Syntax part) {
    if (part instanceof Identifier name) {
      return new ColumnValue(columns.apply(name));
    } else if (part instanceof Numeral number) {
      return new Literal(number.value());
    } else if (part instanceof Parenthesis inside) {
      return arithmetic(inside.inner());
    } else if (part instanceof Negation negation) {
      return calculation(Operator.NEGATIVE, List.of(arithmetic(negation.operand())), part);
    } else if (part instanceof Application call) {
      return Operands.applies(call, "I")
          ? arithmetic(new Arguments(source, call, 1).first())
          : call(call);
    } else if (part instanceof Operation operation) {
      Arithmetic left = arithmetic(operation.first());
      for (Infix next : operation.rest()) {
        Operator operator = Operator.written(next.symbol());
        if (operator == null) {
          throw source.refuse(next.place(), "Arithmetic has no operator " + next.symbol() + ".");
        }
        left = calculation(operator, List.of(left, arithmetic(next.operand())), next.operand());
      }
      return left;
    }
    throw source.refuse(part.extent(), "A dot stands for terms, and not for a label or a number.");
  }

  private Arithmetic call(Application call) {
    String function = call.function().name();
    List<String> known = new ArrayList<>(Operator.functions());
    Operator operator = known.contains(function) ? Operator.written(function) : null;
    if (operator != null) {
      List<Syntax> arguments = new Arguments(source, call, operator.arity()).unnamed();
      return calculation(operator, arguments.stream().map(this::arithmetic).toList(), call);
    }
    known.addAll(Operands.OF_TERMS);
    known.addAll(List.of("I", "offset"));
    String advice =
        Names.suggestion(function, known) + " Its functions are " + String.join(", ", known) + ".";
    throw source.refuse(
        call.function().extent(),
        known.contains(function)
            ? function + "() makes a term of its own, and not a label or a number."
            : "A formula has no function %s.%s"
                .formatted(Words.quote(function), INSTEAD.getOrDefault(function, advice)));
  }

  private Arithmetic calculation(Operator operator, List<Arithmetic> operands, Syntax part) {
    requireShort(++operations, part);
    return new Calculation(operator, operands);
  }

  /** Arithmetic is computed, stored and written in SQL by recursion. */
  void requireShort(int count, Syntax part) {
    if (count > MOST_OPERATIONS) {
      throw source.refuse(
          part.extent(),
          "Arithmetic takes at most " + MOST_OPERATIONS + " operations in one term.");
    }
  }
}
