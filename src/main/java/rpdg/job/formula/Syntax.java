package rpdg.job.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a formula as it is written. What it means depends on where it stands. */
sealed interface Syntax {
  /** Some consecutive characters of the formula. */
  record Extent(int start, int end) {
    Extent through(Extent last) {
      return new Extent(start, last.end);
    }
  }

  Extent extent();

  /** A column's name, without its backticks. */
  record Identifier(String name, Extent extent) implements Syntax {}

  record Numeral(double value, Extent extent) implements Syntax {}

  /** All other columns. */
  record Dot(Extent extent) implements Syntax {}

  record Parenthesis(Syntax inner, Extent extent) implements Syntax {}

  record Negation(Syntax operand, Extent extent) implements Syntax {}

  /** Operators of one precedence, applied from the left. A long sum is thus flat, and not deep. */
  record Operation(Syntax first, List<Infix> rest, Extent extent) implements Syntax {}

  /** An operator, and what stands to its right. */
  record Infix(String symbol, Extent place, Syntax operand) {}

  record Application(Identifier function, List<Argument> arguments, Extent extent)
      implements Syntax {}

  /** An argument, which may be named as in {@code bits = 22}. */
  record Argument(@Nullable Identifier name, Syntax value) {}
}
