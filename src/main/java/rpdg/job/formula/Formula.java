package rpdg.job.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.job.formula.FormulaParser.Equation;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.option.ColumnEntries;
import rpdg.option.Options;
import rpdg.problem.entity.EntityRole;
import rpdg.terms.ColumnRequest;
import rpdg.terms.Expression;
import rpdg.terms.SplineTerm;
import rpdg.terms.TermRequest.Need;

/** A formula in R's notation, of which all has been checked that needs no table. */
public final class Formula {
  private final FormulaText source;
  private final Equation sides;

  /** What it asks for if every name is a column. */
  private final StatedModel asWritten;

  /** The columns of the label, the offset and the entities, which {@code .} does not stand for. */
  private final List<Identifier> reserved;

  /** Refuses a mistake, and shows its place. */
  public Formula(String text) {
    source = new FormulaText(text);
    sides = FormulaParser.parse(source);
    Operands operands = new Operands(source, new AnyTable(), List.of());
    asWritten = read(operands);
    reserved =
        Stream.concat(
                Stream.concat(Stream.of(asWritten.label()), Stream.ofNullable(asWritten.offset()))
                    .map(Expression::columns),
                asWritten.entities().stream().map(StatedEntity::columns))
            .flatMap(List::stream)
            .map(operands::place)
            .toList();
  }

  /** A column's name as a formula must spell it, in backticks if it needs them. */
  public static String quoted(String column) {
    return FormulaText.quoted(column);
  }

  /** How a formula asks for a spline with so many inner knots. */
  public static String spline(String argument, int knots) {
    return knots == Options.NONE.get(ColumnEntries.KNOTS)
        ? "bs(" + argument + ")"
        : "bs(%s, df = %s)".formatted(argument, knots + SplineTerm.DEGREE);
  }

  /** The label's columns as the options name them, with a formula or without one. */
  public static List<String> labelColumns(Options given) {
    String text = given.given(ColumnEntries.FORMULA);
    return text == null
        ? List.of(given.get(ColumnEntries.LABEL))
        : new Formula(text).asWritten.label().columns();
  }

  public boolean hasIntercept() {
    // Absorbed effects hold one, whatever the formula says.
    return asWritten.intercept() || has(EntityRole.ABSORBED);
  }

  private boolean has(EntityRole role) {
    return asWritten.entities().stream().anyMatch(entity -> entity.role() == role);
  }

  public boolean hasOffset() {
    return asWritten.offset() != null;
  }

  /** What it asks for of one table. */
  public StatedModel in(ColumnScope table) {
    return read(new Operands(source, table, reserved));
  }

  private StatedModel read(Operands operands) {
    Syntax left = sides.label();
    boolean verbatim = Operands.applies(left, "factor");
    Expression label =
        verbatim
            ? Expression.of(operands.onlyColumn((Application) left))
            : operands.arithmetic.expression(left);
    EntityNotation entities = new EntityNotation(source, operands);
    TermAlgebra algebra = new TermAlgebra(source, operands, entities);
    List<List<Operand>> terms = new ArrayList<>(algebra.terms(entities.absorb(sides.terms())));
    terms.sort(Comparator.comparingInt(List::size));
    // In y ~ . + bs(x), the spline takes the place of x.
    Set<String> recast =
        terms.stream()
            .filter(term -> term.size() == 1)
            .map(term -> term.get(0).recasts())
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(HashSet::new));
    recast.removeAll(operands.namedAlone());
    terms.removeIf(term -> term.size() == 1 && recast.contains(term.get(0).column()));
    if (terms.isEmpty() && entities.entities().isEmpty()) {
      throw source.refuse(sides.terms().extent(), "The formula leaves no term to fit.");
    }
    return new StatedModel(
        label,
        verbatim,
        algebra.offset(),
        algebra.intercept(),
        terms,
        entities.entities(),
        operands.named(),
        algebra.warnings);
  }

  /** A table that has every column, and one more for {@code .} to stand for. */
  private record AnyTable() implements ColumnScope {
    @Override
    public String column(String name) {
      return name;
    }

    @Override
    public List<String> candidates() {
      return List.of("");
    }

    @Override
    public Operand plain(String column) {
      return Operand.plain(
          column, List.of(quoted(column)), List.of(new ColumnRequest(column, column, Need.ANY)));
    }

    @Override
    public int knots() {
      return 0;
    }
  }
}
