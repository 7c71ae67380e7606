package rpdg.job.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.job.formula.Syntax.Infix;
import rpdg.job.formula.Syntax.Operation;
import rpdg.job.formula.Syntax.Parenthesis;
import rpdg.job.formula.Syntax.TextRange;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntityRole;

/**
 * Reads the parts of a formula that have a bar: lme4's {@code (1 | g)}, and fixest's {@code x | f}.
 */
final class EntityNotation {
  private static final int MOST_TERMS = 64;

  private final FormulaText source;
  private final Operands operands;
  private final Map<Set<String>, StatedEntity> found = new LinkedHashMap<>();

  EntityNotation(FormulaText source, Operands operands) {
    this.source = source;
    this.operands = operands;
  }

  static boolean barred(Syntax part) {
    return part instanceof Operation operation && operation.rest().get(0).symbol().startsWith("|");
  }

  /** One for each set of columns, the random ones first. */
  List<StatedEntity> entities() {
    return found.values().stream().sorted(Comparator.comparing(StatedEntity::role)).toList();
  }

  /** Notes the absorbed effects of a formula's right side, and returns the terms before them. */
  Syntax absorb(Syntax right) {
    if (!barred(right)) {
      return right;
    }
    Operation sides = (Operation) right;
    Infix bar = onlyBar(sides);
    if (bar.symbol().equals("||")) {
      throw source.refuse(bar.place(), "Put parentheses round random effects, as in (1 + x || g).");
    }
    keys(bar.operand())
        .forEach(key -> add(new StatedEntity(EntityRole.ABSORBED, key, true, List.of()), bar));
    return sides.first();
  }

  /** Notes what stands between the parentheses of random effects. */
  void random(Operation sides) {
    Infix bar = onlyBar(sides);
    TermAlgebra algebra = new TermAlgebra(source, operands, null);
    List<List<Operand>> slopes = algebra.terms(sides.first());
    int effects = slopes.size() + (algebra.intercept() ? 1 : 0);
    if (effects == 0 || algebra.offset() != null) {
      throw source.refuse(
          sides.first().extent(),
          "Random effects are an intercept and slopes, as in (1 + x || g).");
    } else if (effects > 1 && bar.symbol().equals("|")) {
      throw source.refuse(
          bar.place(),
          "One bar asks for correlated effects, which this release does not fit. Write || for uncorrelated ones.");
    }
    keys(bar.operand())
        .forEach(
            key -> add(new StatedEntity(EntityRole.RANDOM, key, algebra.intercept(), slopes), bar));
  }

  private Infix onlyBar(Operation sides) {
    if (sides.rest().size() > 1) {
      throw source.refuse(
          sides.rest().get(1).place(),
          "The formula has a second bar. Join absorbed effects with +, as in y ~ x | f + g.");
    }
    return sides.rest().get(0);
  }

  private void add(StatedEntity entity, Infix bar) {
    found.merge(
        Set.copyOf(entity.columns()),
        entity,
        (first, second) -> {
          if (first.role() != second.role()) {
            throw source.refuse(
                bar.operand().extent(), "A column's effects are either random or absorbed.");
          }
          return new StatedEntity(
              first.role(),
              first.columns(),
              first.intercept() || second.intercept(),
              Stream.concat(first.slopes().stream(), second.slopes().stream()).distinct().toList());
        });
    if (found.size() > MOST_TERMS) {
      throw source.refuse(
          bar.place(), "The formula has more than " + MOST_TERMS + " terms of entities.");
    }
  }

  /** Columns combine by lme4's colon or fixest's caret, and {@code a/b} is {@code a + a:b}. */
  private List<List<String>> keys(Syntax part) {
    if (part instanceof Identifier name) {
      return List.of(List.of(operands.column(name)));
    } else if (part instanceof Parenthesis inside) {
      return keys(inside.inner());
    } else if (Operands.applies(part, "factor")) {
      return List.of(List.of(operands.onlyColumn((Application) part)));
    } else if (!(part instanceof Operation)) {
      throw noKey(part.extent());
    }
    Operation operation = (Operation) part;
    List<List<String>> keys = new ArrayList<>(keys(operation.first()));
    for (Infix next : operation.rest()) {
      List<List<String>> more = keys(next.operand());
      if (next.symbol().equals("+")) {
        keys.addAll(more);
      } else if (next.symbol().matches("[:^/]") && more.size() == 1) {
        List<String> both =
            Stream.concat(keys.stream(), more.stream()).flatMap(List::stream).distinct().toList();
        if (!next.symbol().equals("/") && keys.size() > 1) {
          throw noKey(next.place());
        } else if (!next.symbol().equals("/")) {
          keys.clear();
        }
        keys.add(both);
      } else {
        throw noKey(next.place());
      }
    }
    return keys;
  }

  private BadInputException noKey(TextRange place) {
    return source.refuse(place, "After a bar come columns, as in g, a:b, a/b or f + g.");
  }
}
