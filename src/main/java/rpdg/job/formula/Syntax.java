package rpdg.job.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a formula as it is written. What it means depends on where it stands. */
sealed interface Syntax {
  /** Some consecutive characters of the formula. */
  record TextRange(int start, int end) {
    TextRange through(TextRange last) {
      return new TextRange(start, last.end);
    }
  }

  TextRange extent();

  /** A column's name, without its backticks. */
  record Identifier(String name, TextRange extent) implements Syntax {}

  record Numeral(double value, TextRange extent) implements Syntax {}

  /** All other columns. */
  record Dot(TextRange extent) implements Syntax {}

  record Parenthesis(Syntax inner, TextRange extent) implements Syntax {}

  record Negation(Syntax operand, TextRange extent) implements Syntax {}

  /** Operators of one precedence, applied from the left. A long sum is thus flat, and not deep. */
  record Operation(Syntax first, List<Infix> rest, TextRange extent) implements Syntax {}

  /** An operator, and what stands to its right. */
  record Infix(String symbol, TextRange place, Syntax operand) {}

  record Application(Identifier function, List<Argument> arguments, TextRange extent)
      implements Syntax {}

  /** An argument, which may be named as in {@code bits = 22}. */
  record Argument(@Nullable Identifier name, Syntax value) {}
}
