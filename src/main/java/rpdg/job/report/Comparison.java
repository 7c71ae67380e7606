package rpdg.job.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.terms.cell.Words;

/**
 * Fits of one problem by several methods.
 *
 * @param outcomes by the method's name, in the order to show them
 */
public record Comparison(Map<String, Outcome> outcomes) {

  private static final String ROW = "%-6s %9s %9s %13s %9s %16s %9s  %s";

  public boolean converged() {
    return outcomes.values().stream().allMatch(outcome -> outcome.stopReason().converged());
  }

  /** A header and a line for each method. */
  public List<String> table() {
    List<String> lines = new ArrayList<>();
    lines.add(
        ROW.formatted(
            "method", "passes", "jobs", "sampled steps", "seconds", "objective", "gap", "stop"));
    outcomes.forEach(
        (method, outcome) -> {
          Progress last = outcome.last();
          lines.add(
              String.format(
                  Locale.ROOT,
                  ROW,
                  method,
                  String.format(Locale.ROOT, "%.1f", last.passes()),
                  last.jobs(),
                  last.sampledSteps(),
                  String.format(Locale.ROOT, "%.2f", last.seconds()),
                  Words.number(last.objective(), 10),
                  Double.isNaN(last.gap())
                      ? "none"
                      : String.format(Locale.ROOT, "%.1e", last.gap()),
                  outcome.stopReason().label()));
        });
    return lines;
  }

  /** The gap against passes and against seconds; empty if there is nothing or no way to draw. */
  public Optional<byte[]> picture() {
    return LineChart.png(
        List.of(chart("passes", Progress::passes), chart("seconds", Progress::seconds)));
  }

  /** Where no gap exists, the distance to the lowest objective of all fits stands in for it. */
  private LineChart chart(String unit, ToDoubleFunction<Progress> cost) {
    List<Progress> all = outcomes.values().stream().flatMap(o -> o.trace().stream()).toList();
    boolean proven = all.stream().noneMatch(row -> Double.isNaN(row.gap()));
    double lowest = all.stream().mapToDouble(Progress::objective).min().orElseThrow();
    ToDoubleFunction<Progress> height = row -> proven ? row.gap() : row.objective() - lowest;
    List<Series> lines = new ArrayList<>();
    outcomes.forEach(
        (method, outcome) ->
            lines.add(Series.of(method.toUpperCase(Locale.ROOT), outcome.trace(), cost, height)));
    return new LineChart(
        (proven ? "Gap" : "Objective") + " against " + unit,
        ChartAxis.linear(unit),
        ChartAxis.log(proven ? "duality gap" : "objective less the lowest found"),
        lines);
  }
}
