package rpdg.job.formula;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Infix;
import rpdg.job.formula.Syntax.Negation;
import rpdg.job.formula.Syntax.Numeral;
import rpdg.job.formula.Syntax.Operation;
import rpdg.job.formula.Syntax.Parenthesis;
import rpdg.job.formula.Syntax.TextRange;
import rpdg.problem.BadInputException;
import rpdg.terms.Arithmetic;
import rpdg.terms.Expression;
import rpdg.terms.cell.Words;

/**
 * Multiplies out the right side of a formula, by Wilkinson and Rogers's rules as R has them. A term
 * is a set of operands, so {@code a:b} is {@code b:a}, and {@code a:a} is {@code a}.
 */
final class TermAlgebra {
  static final int MOST_CROSSES = 5_000;

  /** Products may be many and yet come to few terms, so the operands handled are limited too. */
  private static final long MOST_WORK = 1_000_000;

  /** Of what R accepts too, but is seldom meant. */
  final List<String> warnings = new ArrayList<>();

  private final FormulaText source;
  private final Operands operands;
  private final @Nullable EntityNotation entities;
  private final Map<Arithmetic, Expression> offsets = new LinkedHashMap<>();
  private boolean intercept = true;
  private long work;

  /** Where a part stands. Only one that is added or taken away can be 0, 1 or an offset. */
  private enum PartRole {
    ADDED,
    REMOVED,
    INNER;

    PartRole negated() {
      return this == INNER ? INNER : this == ADDED ? REMOVED : ADDED;
    }
  }

  /** Where a part stands, and what the names and functions in it mean. */
  private record Setting(PartRole role, Function<Syntax, List<Operand>> meaning) {
    Setting as(PartRole other) {
      return new Setting(other, meaning);
    }
  }

  /** Takes what notes random effects, or null where there can be none. */
  TermAlgebra(FormulaText source, Operands operands, @Nullable EntityNotation entities) {
    this.entities = entities;
    this.source = source;
    this.operands = operands;
  }

  /** The terms in the order in which they first occur. The intercept and the offsets are noted. */
  List<List<Operand>> terms(Syntax right) {
    return listed(right, new Setting(PartRole.ADDED, this::meaning));
  }

  boolean intercept() {
    return intercept;
  }

  /** The sum of the offsets. */
  @Nullable Expression offset() {
    List<Expression> all = List.copyOf(offsets.values());
    if (all.size() < 2) {
      return all.isEmpty() ? null : all.get(0);
    }
    return new Expression(
        all.stream()
            .map(each -> "(" + StatedModel.written(each) + ")")
            .collect(Collectors.joining(" + ")),
        offsets.keySet().stream().reduce(Arithmetic::plus).orElseThrow());
  }

  private List<Operand> meaning(Syntax part) {
    return operands.of(
        part, hashed -> listed(hashed, new Setting(PartRole.INNER, operands::hashed)));
  }

  private List<List<Operand>> listed(Syntax part, Setting setting) {
    Set<Set<Operand>> terms = expand(part, setting);
    requireFew(terms, part.extent());
    return terms.stream().<List<Operand>>map(List::copyOf).toList();
  }

  private Set<Set<Operand>> expand(Syntax part, Setting setting) {
    Set<Set<Operand>> terms = new LinkedHashSet<>();
    if (part instanceof Parenthesis inside) {
      return expand(inside.inner(), setting);
    } else if (part instanceof Operation operation) {
      return operate(operation, setting);
    } else if (part instanceof Negation negation) {
      if (!expand(negation.operand(), setting.as(setting.role.negated())).isEmpty()) {
        throw source.refuse(part.extent(), "The formula takes a term away before it has any.");
      }
    } else if (part instanceof Numeral number) {
      if (setting.role == PartRole.INNER || (number.value() != 0 && number.value() != 1)) {
        throw source.refuse(
            part.extent(),
            "A number is no term, but for a 0 or a 1 that stands for the intercept. Put arithmetic in I(), and backticks round a name.");
      }
      intercept = (number.value() == 1) == (setting.role == PartRole.ADDED);
    } else if (Operands.applies(part, "offset")) {
      addOffset((Application) part, setting.role);
    } else {
      setting.meaning.apply(part).forEach(operand -> terms.add(Set.of(operand)));
      spend(terms.size(), part.extent());
    }
    return terms;
  }

  private void addOffset(Application call, PartRole role) {
    if (role != PartRole.ADDED) {
      throw source.refuse(call.extent(), "An offset can only be added to the other terms.");
    }
    Expression value = operands.offset(call);
    offsets.put(value.arithmetic(), value);
    operands.arithmetic.requireShort(
        offsets.keySet().stream().mapToInt(each -> each.operations() + 1).sum() - 1, call);
  }

  private Set<Set<Operand>> operate(Operation operation, Setting setting) {
    Infix head = operation.rest().get(0);
    if (head.symbol().startsWith("|")) {
      if (entities == null || setting.role != PartRole.ADDED) {
        throw source.refuse(head.place(), "Random effects can only be added to the other terms.");
      }
      entities.random(operation);
      return new LinkedHashSet<>();
    } else if (!head.symbol().matches("[-+*/:^]")) {
      throw source.refuse(head.place(), "A comparison is a term only inside I().");
    }
    Setting own = head.symbol().matches("[+-]") ? setting : setting.as(PartRole.INNER);
    Set<Set<Operand>> terms = expand(operation.first(), own);
    for (Infix next : operation.rest()) {
      TextRange place = next.place();
      switch (next.symbol()) {
        case "^" -> raise(terms, next, operation);
        case "-" -> expand(next.operand(), own.as(own.role.negated())).forEach(terms::remove);
        case "+" -> terms.addAll(expand(next.operand(), own));
        case ":" -> terms = cross(terms, expand(next.operand(), own), place);
        case "/" ->
            terms.addAll(cross(Set.of(union(terms, place)), expand(next.operand(), own), place));
        default -> {
          Set<Set<Operand>> right = expand(next.operand(), own);
          Set<Set<Operand>> both = cross(terms, right, place);
          terms.addAll(right);
          terms.addAll(both);
        }
      }
    }
    return terms;
  }

  private void raise(Set<Set<Operand>> terms, Infix power, Syntax whole) {
    if (!(power.operand() instanceof Numeral order)
        || order.value() < 1
        || order.value() != Math.rint(order.value())) {
      throw source.refuse(
          power.operand().extent(),
          "After terms, ^ takes the order of their crosses, a whole number from 1. For a power, write I(x^0.5).");
    }
    if (terms.size() == 1 && order.value() > 1) {
      warnings.add(
          "In the formula, %s crosses a term with itself, which adds nothing. For a power, put it in I()."
              .formatted(Words.quote(source.of(whole))));
    }
    Set<Set<Operand>> base = new LinkedHashSet<>(terms);
    boolean grew = true;
    for (int reached = 1; reached < order.value() && grew; reached++) {
      grew = terms.addAll(cross(terms, base, power.place()));
    }
  }

  private Set<Set<Operand>> cross(
      Set<Set<Operand>> left, Set<Set<Operand>> right, TextRange place) {
    Set<Set<Operand>> products = new LinkedHashSet<>();
    int crosses = 0;
    for (Set<Operand> first : left) {
      for (Set<Operand> second : right) {
        Set<Operand> product = union(List.of(first, second), place);
        if (products.add(product) && product.size() > 1 && ++crosses > MOST_CROSSES) {
          throw tooMany(place);
        }
      }
    }
    return products;
  }

  private Set<Operand> union(Collection<Set<Operand>> terms, TextRange place) {
    List<Operand> all = new ArrayList<>();
    terms.forEach(all::addAll);
    if (all.isEmpty()) {
      throw source.refuse(place, "The formula leaves no term before this operator.");
    }
    spend(all.size(), place);
    return new LinkedHashSet<>(all);
  }

  private void spend(int handled, TextRange place) {
    work += handled;
    if (work > MOST_WORK) {
      throw source.refuse(
          place,
          "Multiplied out, the formula has more than %s, counting those that repeat."
              .formatted(Words.count(MOST_WORK, "name")));
    }
  }

  private void requireFew(Set<Set<Operand>> terms, TextRange place) {
    if (terms.stream().filter(term -> term.size() > 1).count() > MOST_CROSSES) {
      throw tooMany(place);
    }
  }

  private BadInputException tooMany(TextRange place) {
    return source.refuse(
        place,
        "Multiplied out, the formula has more than %s. Limit their order, as (a + b + c)^2 does."
            .formatted(Words.count(MOST_CROSSES, "cross")));
  }
}
