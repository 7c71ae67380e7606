package rpdg.job.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.entity.EntityRole;
import rpdg.terms.ColumnRequest;
import rpdg.terms.CrossRequest;
import rpdg.terms.Expression;
import rpdg.terms.SmoothRequest;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;

/**
 * The label and the terms that a formula asks for, or that flags do.
 *
 * @param verbatim whether each different cell of the label is a class, as under {@code factor}
 * @param terms each as the operands that it crosses; those of one operand come first
 * @param named the columns that are asked for by name, and not only by {@code .}
 */
public record StatedModel(
    Expression label,
    boolean verbatim,
    @Nullable Expression offset,
    boolean intercept,
    List<List<Operand>> terms,
    List<StatedEntity> entities,
    Set<String> named,
    List<String> warnings) {

  /** What is to be learnt, in the order of the features. */
  public List<TermRequest> requests() {
    Set<String> trends = trends();
    return SmoothRequest.completed(
        terms.stream().flatMap(term -> requests(term, trends).stream()).toList(),
        entities.stream()
            .filter(entity -> entity.intercept() && entity.columns().size() == 1)
            .map(entity -> entity.columns().get(0))
            .collect(Collectors.toSet()));
  }

  /** The columns that have a slope or a curve of their own, so that a calendar adds none. */
  private Set<String> trends() {
    return terms.stream()
        .filter(term -> term.size() == 1)
        .flatMap(term -> term.get(0).requests().stream())
        .filter(
            request ->
                request instanceof SplineRequest spline
                    ? !spline.value().computed()
                    : request instanceof SmoothRequest smooth
                        ? smooth.trend()
                        : request instanceof ColumnRequest plain && plain.need() == Need.ANY)
        .flatMap(request -> request.needs().keySet().stream())
        .collect(Collectors.toSet());
  }

  static List<TermRequest> requests(List<Operand> term, Set<String> trends) {
    List<List<TermRequest>> sides = new ArrayList<>();
    for (Operand operand : term) {
      List<TermRequest> side = new ArrayList<>(operand.requests());
      side.removeIf(
          request ->
              request instanceof ColumnRequest time
                  && time.need() == Need.DATES
                  && trends.contains(time.column()));
      sides.add(side);
    }
    return sides.size() == 1 ? sides.get(0) : List.of(new CrossRequest(sides));
  }

  /** A formula that asks for the same, without the terms whose requests could not be met. */
  public String formula(Predicate<TermRequest> met, boolean withIntercept) {
    String left = verbatim ? "factor(" + written(label) + ")" : written(label);
    StringJoiner right = new StringJoiner(" + ").setEmptyValue("1");
    for (List<Operand> term : terms) {
      if (term.stream().flatMap(operand -> operand.requests().stream()).allMatch(met)) {
        right.add(written(term));
      }
    }
    StringJoiner absorbed = new StringJoiner(" + ", " | ", "").setEmptyValue("");
    entities.forEach(
        entity -> (entity.role() == EntityRole.ABSORBED ? absorbed : right).add(entity.written()));
    if (offset != null) {
      right.add("offset(" + written(offset) + ")");
    }
    return left + " ~ " + right + (intercept && withIntercept ? "" : " - 1") + absorbed;
  }

  static String written(List<Operand> term) {
    return IntStream.range(0, term.size())
        .mapToObj(at -> term.get(at).written(term.indexOf(term.get(at)) < at))
        .collect(Collectors.joining(":"));
  }

  static String written(Expression value) {
    return value.computed() ? value.name() : FormulaText.quoted(value.name());
  }
}
