package rpdg.terms;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import rpdg.problem.BadInputException;
import rpdg.terms.CalendarTerm.CalendarRequest;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Words;
import rpdg.terms.curve.CurveForm;

/**
 * Asks for what a formula writes as {@code s(...)}: a curve, or the product of two, perhaps for
 * each feature of another term. A product holds only what its factors cannot express one by one.
 *
 * @param by the requests of that other term; none if there is none
 */
public record SmoothRequest(List<CurveRequest> curves, List<TermRequest> by)
    implements TermRequest {
  /** The B-splines of a curve, a cycle and a surface's side, unless the formula says otherwise. */
  private static final int OF_CURVE = 20;

  private static final int OF_CYCLE = 24;
  private static final int OF_SIDE = 8;

  /**
   * A curve in one value, or a surface in two. A surface's splines are quadratic, which takes 16
   * entries in a row where cubic ones would take 25.
   *
   * @param functions for each value; 0 for the usual number
   * @param periods for each value; 0 for no cycle
   */
  public static SmoothRequest of(
      String name,
      List<Expression> values,
      List<Integer> functions,
      List<Double> periods,
      CurveForm form,
      List<TermRequest> by) {
    boolean surface = values.size() > 1;
    List<CurveRequest> curves = new ArrayList<>();
    for (int at = 0; at < values.size(); at++) {
      int usual = surface ? OF_SIDE : periods.get(at) > 0 ? OF_CYCLE : OF_CURVE;
      curves.add(
          new CurveRequest(
              at == 0 ? name : values.get(at).name(),
              values.get(at),
              functions.get(at) > 0 ? functions.get(at) : usual,
              surface ? 2 : 3,
              periods.get(at),
              surface ? CurveForm.DEPARTURE : form));
    }
    return new SmoothRequest(curves, by);
  }

  /**
   * A model's requests, with the terms of lower order that its smooths imply and it lacks. Curves
   * by level become departures from a term that the model has for their value alone.
   *
   * @param entities the columns whose levels have random or absorbed effects
   */
  public static List<TermRequest> completed(List<TermRequest> requests, Set<String> entities) {
    Set<Object> covered = new HashSet<>();
    entities.forEach(column -> covered.add(Expression.of(column).arithmetic()));
    for (TermRequest request : requests) {
      covered.add(subject(request));
      if (request instanceof CalendarRequest calendar) {
        Stream.of(CalendarPart.values())
            .forEach(part -> covered.add(List.of(calendar.column(), part)));
      }
    }
    List<TermRequest> all = new ArrayList<>();
    for (TermRequest request : requests) {
      if (request instanceof SmoothRequest smooth) {
        smooth.implied().filter(each -> covered.add(subject(each))).forEach(all::add);
      } else if (request.withParts().anyMatch(SmoothRequest.class::isInstance)) {
        throw new BadInputException(
            "A smooth cannot be crossed. Write s(x, by = g) for a curve in each level, or s(x, z) for a surface.");
      }
      all.add(request);
    }
    all.replaceAll(
        request -> request instanceof SmoothRequest smooth ? smooth.beside(covered) : request);
    return all;
  }

  /** The value of which a request is a main effect, or else the request itself. */
  private static Object subject(TermRequest request) {
    if (request instanceof SmoothRequest smooth && smooth.alone()) {
      return smooth.curves.get(0).value().arithmetic();
    } else if (request instanceof SplineRequest spline) {
      return spline.value().arithmetic();
    } else if (request instanceof ComputedRequest computed) {
      return computed.value().arithmetic();
    } else if (request instanceof CalendarPartRequest one) {
      return List.of(one.column(), one.part());
    }
    return request instanceof ColumnRequest plain
        ? Expression.of(plain.column()).arithmetic()
        : request;
  }

  private Stream<TermRequest> implied() {
    Stream<TermRequest> sides =
        curves.stream()
            .filter(curve -> curves.size() > 1)
            .map(
                curve ->
                    of(
                        "s(" + curve.value().name() + ")",
                        List.of(curve.value()),
                        List.of(0),
                        List.of(curve.period()),
                        CurveForm.FREE,
                        List.of()));
    return Stream.concat(sides, by.stream());
  }

  /** The first curves by level of a value cover it for later ones. */
  private SmoothRequest beside(Set<Object> covered) {
    CurveRequest curve = curves.get(0);
    boolean departs =
        !alone() && !covered.add(curve.value().arithmetic()) && curve.form() == CurveForm.FREE;
    return departs ? new SmoothRequest(List.of(curve.as(CurveForm.DEPARTURE)), by) : this;
  }

  private boolean alone() {
    return curves.size() == 1 && by.isEmpty();
  }

  /** Whether it is a curve in a column as it stands. */
  public boolean trend() {
    return curves.size() == 1 && !curves.get(0).value().computed() && curves.get(0).period() == 0;
  }

  @Override
  public Map<String, Need> needs() {
    Map<String, Need> needs = new LinkedHashMap<>();
    curves.forEach(curve -> needs.putAll(curve.needs()));
    return needs;
  }

  @Override
  public List<TermRequest> parts() {
    return Stream.concat(curves.stream(), by.stream()).toList();
  }

  @Override
  public List<Term> learn(TrainingTable table) {
    CurveRequest first = curves.get(0);
    LearntValues values = LearntValues.of(first.value(), table);
    if (alone()) {
      return values.withGap(table.terms(first).get(0));
    }
    List<Design> sides = new ArrayList<>();
    curves.forEach(curve -> sides.add(new Design(table.terms(curve))));
    if (!sides.stream().allMatch(side -> side.terms().get(0) instanceof SmoothTerm)) {
      return List.of();
    }
    if (!by.isEmpty()) {
      sides.add(new Design(by.stream().flatMap(each -> table.terms(each).stream()).toList()));
    }
    double width = CrossTerm.possible(sides);
    Roughness.requireFew(width, Words.quote(first.name()) + " has");
    if (width == 0) {
      return List.of();
    }
    Term product = new CrossTerm(sides, LongStream.range(0, (long) width).toArray());
    return first.form() == CurveForm.DEPARTURE ? List.of(product) : values.withGap(product);
  }
}
