package rpdg.job.formula;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.formula.Syntax.Application;
import rpdg.job.formula.Syntax.Dot;
import rpdg.job.formula.Syntax.Identifier;
import rpdg.problem.BadInputException;
import rpdg.terms.CalendarPartRequest;
import rpdg.terms.CalendarTerm.CalendarRequest;
import rpdg.terms.ColumnRequest;
import rpdg.terms.ComputedRequest;
import rpdg.terms.Expression;
import rpdg.terms.HashTerm;
import rpdg.terms.HashTerm.HashRequest;
import rpdg.terms.SmoothRequest;
import rpdg.terms.SplineTerm;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.curve.CurveForm;

/** What the names and the functions in a formula mean. */
final class Operands {
  private static final int MOST_KNOTS = 100;

  /** The functions that make terms. The others are those of arithmetic. */
  static final List<String> OF_TERMS =
      List.of("factor", "s", "bs", "words", "calendar", "month", "weekday", "hour", "hash");

  final ArithmeticReader arithmetic;

  private final FormulaText source;
  private final ColumnScope table;
  private final Set<String> reserved = new HashSet<>();
  private final Map<String, Identifier> places = new HashMap<>();

  private final Set<String> namedAlone = new HashSet<>();

  /** Takes the names that {@code .} does not stand for. */
  Operands(FormulaText source, ColumnScope table, List<Identifier> reserved) {
    this.source = source;
    this.table = table;
    arithmetic = new ArithmeticReader(source, this::column);
    reserved.forEach(name -> this.reserved.add(resolved(name)));
  }

  static boolean applies(Syntax part, String function) {
    return part instanceof Application call && call.function().name().equals(function);
  }

  /** The columns that have been named so far, other than in {@code hash}. */
  Set<String> named() {
    return Set.copyOf(places.keySet());
  }

  /** Those of them that were named outside any function. */
  Set<String> namedAlone() {
    return namedAlone;
  }

  /**
   * The operands of a name, a dot or a function.
   *
   * @param multiplyOut gives the terms of what is hashed
   */
  List<Operand> of(Syntax part, Function<Syntax, List<List<Operand>>> multiplyOut) {
    if (part instanceof Dot) {
      return others().map(table::plain).toList();
    } else if (part instanceof Identifier name) {
      namedAlone.add(column(name));
      return List.of(table.plain(column(name)));
    }
    Application call = (Application) part;
    String name = source.of(call);
    Syntax inner = applies(call, "I") ? new Arguments(source, call, 1).first() : call;
    if (inner instanceof Identifier alone) {
      return List.of(
          operand(name, List.of("I", column(alone)), plain(name, column(alone), Need.ANY)));
    } else if (OF_TERMS.stream().anyMatch(function -> applies(inner, function))) {
      return List.of(term((Application) inner, name, !applies(call, "I"), multiplyOut));
    }
    Expression value = arithmetic.expression(call);
    return List.of(operand(name, value.arithmetic(), new ComputedRequest(value)));
  }

  /** Takes whether the term is itself, and not a copy that {@code I} has made. */
  private Operand term(
      Application call,
      String name,
      boolean itself,
      Function<Syntax, List<List<Operand>>> multiplyOut) {
    Function<String, List<TermRequest>> requests =
        switch (call.function().name()) {
          case "bs" -> {
            Arguments arguments = new Arguments(source, call, 1, "df", "knots");
            yield spline(arguments, arithmetic.expression(arguments.first()));
          }
          case "s" -> smooth(call, multiplyOut);
          case "hash" -> hash(new Arguments(source, call, 1, "bits"), multiplyOut);
          case "calendar" -> {
            String column = onlyColumn(call);
            yield as -> CalendarRequest.withTime(as, column);
          }
          case "month", "weekday", "hour" -> {
            String column = onlyColumn(call);
            CalendarPart part =
                CalendarPart.valueOf(call.function().name().toUpperCase(Locale.ROOT));
            yield as -> List.of(new CalendarPartRequest(as, column, part));
          }
          default -> {
            String column = onlyColumn(call);
            yield as -> List.of(plain(as, column, need(call)));
          }
        };
    Syntax first = call.arguments().get(0).value();
    boolean single = call.arguments().stream().filter(each -> each.name() == null).count() == 1;
    String recasts = first instanceof Identifier alone && itself && single ? resolved(alone) : null;
    return new Operand(
        List.of(itself, requests.apply("")),
        List.of(itself ? spelling(call) : name),
        requests.apply(name),
        recasts);
  }

  /** A spline that takes its knots from an option says so, to mean the same without that. */
  private String spelling(Application call) {
    return applies(call, "bs") && call.arguments().size() == 1
        ? Formula.spline(source.of(call.arguments().get(0).value()), table.knots())
        : source.of(call);
  }

  /** As in R, the degrees of freedom leave out the intercept's. */
  private Function<String, List<TermRequest>> spline(Arguments arguments, Expression value) {
    int degree = SplineTerm.DEGREE;
    int inner = arguments.whole("df", degree, degree + MOST_KNOTS, degree + table.knots()) - degree;
    List<Double> places = arguments.numbers("knots", MOST_KNOTS);
    Syntax freedom = arguments.setting("df");
    if (freedom != null && !places.isEmpty()) {
      throw source.refuse(freedom.extent(), "bs() takes only one of df and knots.");
    }
    return as -> List.of(new SplineRequest(as, value, places.isEmpty() ? inner : 0, places));
  }

  private Function<String, List<TermRequest>> smooth(
      Application call, Function<Syntax, List<List<Operand>>> multiplyOut) {
    long unnamed = call.arguments().stream().filter(each -> each.name() == null).count();
    if (unnamed > 2) {
      throw source.refuse(
          call.extent(), "s() takes one or two values, and settings by name, as in by = g.");
    }
    int count = (int) Math.max(1, unnamed);
    Arguments arguments = new Arguments(source, call, count, "k", "by", "shape", "period");
    List<Expression> values = arguments.unnamed().stream().map(arithmetic::expression).toList();
    if (values.stream().map(Expression::arithmetic).distinct().count() < count) {
      throw source.refuse(call.extent(), "A surface needs two different values.");
    }
    List<Integer> functions =
        arguments
            .ofEach(
                "k",
                true,
                k -> k >= 3 && k <= MOST_KNOTS && k == Math.rint(k),
                "a whole number from 3 to " + MOST_KNOTS)
            .stream()
            .map(Double::intValue)
            .toList();
    List<Double> periods =
        arguments.ofEach(
            "period", false, period -> period > 0 || (count > 1 && period == 0), "above 0");
    CurveForm form = shape(arguments.setting("shape"), count > 1 || periods.get(0) > 0);
    Syntax by = arguments.setting("by");
    if (by != null
        && !(by instanceof Identifier)
        && (!(by instanceof Application) || applies(by, "s"))) {
      throw source.refuse(by.extent(), "by takes one column, or a function such as factor(g).");
    }
    List<TermRequest> levels = by == null ? List.of() : of(by, multiplyOut).get(0).requests();
    return as -> List.of(SmoothRequest.of(as, values, functions, periods, form, levels));
  }

  private CurveForm shape(@Nullable Syntax shape, boolean unfit) {
    if (shape == null) {
      return CurveForm.FREE;
    } else if (unfit) {
      throw source.refuse(
          shape.extent(), "Only a curve can have a shape, and not a surface or a cycle.");
    }
    return switch (source.of(shape)) {
      case "increasing" -> CurveForm.INCREASING;
      case "decreasing" -> CurveForm.DECREASING;
      default -> throw source.refuse(shape.extent(), "A shape is increasing or decreasing.");
    };
  }

  private Function<String, List<TermRequest>> hash(
      Arguments arguments, Function<Syntax, List<List<Operand>>> multiplyOut) {
    int bits = arguments.whole("bits", 1, HashTerm.MOST_BITS, HashTerm.USUAL_BITS);
    List<List<ColumnRequest>> crosses =
        multiplyOut.apply(arguments.first()).stream()
            .map(term -> term.stream().map(each -> (ColumnRequest) each.requests().get(0)).toList())
            .toList();
    if (crosses.isEmpty()) {
      throw source.refuse(arguments.first().extent(), "The formula leaves nothing to hash.");
    }
    return as -> List.of(new HashRequest(as, crosses, bits));
  }

  /** The operands of a name, a dot or a function in {@code hash}, where numbers are levels too. */
  List<Operand> hashed(Syntax part) {
    Syntax inner = part;
    if (applies(part, "factor") || applies(part, "words")) {
      inner = new Arguments(source, (Application) part, 1).first();
    }
    if (!(inner instanceof Identifier) && !(inner instanceof Dot)) {
      throw source.refuse(
          inner.extent(), "hash() takes columns, their words(), and crosses of those.");
    }
    return (inner instanceof Identifier name ? Stream.of(resolved(name)) : others())
        .map(column -> plain(column, column, need(part)))
        .map(request -> operand("", request, request))
        .toList();
  }

  private static Need need(Syntax part) {
    return applies(part, "words") ? Need.WORDS : Need.LEVELS;
  }

  private static TermRequest plain(String name, String column, Need need) {
    return new ColumnRequest(name, column, need);
  }

  private static Operand operand(String name, Object meaning, TermRequest request) {
    return new Operand(meaning, List.of(name), List.of(request), null);
  }

  private Stream<String> others() {
    return table.candidates().stream().filter(column -> !reserved.contains(column));
  }

  /** The column of a function that takes nothing else. */
  String onlyColumn(Application call) {
    Syntax argument = new Arguments(source, call, 1).first();
    if (argument instanceof Identifier name) {
      return column(name);
    }
    throw source.refuse(argument.extent(), call.function().name() + "() takes a column's name.");
  }

  /** Where a column is first named. */
  Identifier place(String column) {
    return Objects.requireNonNull(places.get(column));
  }

  String column(Identifier name) {
    String column = resolved(name);
    places.putIfAbsent(column, name);
    return column;
  }

  private String resolved(Identifier name) {
    try {
      return table.column(name.name());
    } catch (BadInputException e) {
      throw source.refuse(name.extent(), String.valueOf(e.getMessage()));
    }
  }

  Expression offset(Application call) {
    return arithmetic.expression(new Arguments(source, call, 1).first());
  }
}
