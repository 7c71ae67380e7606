package rpdg.job.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.Words;
import rpdg.job.report.chart.LineChart;
import rpdg.job.report.chart.LineChart.Axis;
import rpdg.job.report.chart.LineChart.Series;
import rpdg.job.store.CsvFile;
import rpdg.job.store.Json;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.spark.storage.Storage;

/**
 * Fits of one problem by several methods.
 *
 * @param outcomes by the method's name, in the order to show them
 */
public record Comparison(Map<String, Outcome> outcomes) {
  public static final String PICTURE = "compare.png";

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
            lines.add(
                new Series(
                    method.toUpperCase(Locale.ROOT),
                    outcome.trace().stream().mapToDouble(cost).toArray(),
                    outcome.trace().stream().mapToDouble(height).toArray())));
    return new LineChart(
        (proven ? "Gap" : "Objective") + " against " + unit,
        Axis.linear(unit),
        Axis.log(proven ? "duality gap" : "objective less the lowest found"),
        lines);
  }

  /** Writes {@code summary.json}, {@code trace.csv} and the picture, if there is one. */
  public void write(
      Storage storage, Path folder, Map<String, Object> options, byte @Nullable [] picture)
      throws IOException {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("formatVersion", Json.FORMAT_VERSION);
    outcomes.forEach((method, outcome) -> summary.put(method, describe(outcome)));
    summary.put("options", options);
    Json.write(storage, Storage.child(folder, "summary.json"), summary);
    writeTrace(storage, Storage.child(folder, "trace.csv"));
    if (picture != null) {
      Path file = Storage.child(folder, PICTURE);
      try (OutputStream out = storage.fileSystem(file).create(file)) {
        out.write(picture);
      }
    }
  }

  private static Map<String, @Nullable Object> describe(Outcome outcome) {
    Progress last = outcome.last();
    Map<String, @Nullable Object> fit = new LinkedHashMap<>();
    fit.put("converged", outcome.stopReason().converged());
    fit.put("stopReason", outcome.stopReason().label());
    fit.put("objective", Json.finite(last.objective()));
    fit.put("gap", Json.finite(last.gap()));
    fit.put("passes", last.passes());
    fit.put("jobs", last.jobs());
    fit.put("sampledSteps", last.sampledSteps());
    fit.put("seconds", last.seconds());
    return fit;
  }

  private void writeTrace(Storage storage, Path file) throws IOException {
    String[] header = "method,stage,passes,jobs,sampledSteps,seconds,objective,gap".split(",", -1);
    try (CsvFile csv = new CsvFile(storage, file, header)) {
      for (Map.Entry<String, Outcome> fit : outcomes.entrySet()) {
        for (Progress p : fit.getValue().trace()) {
          csv.row(
              fit.getKey(),
              p.stage(),
              p.passes(),
              p.jobs(),
              p.sampledSteps(),
              p.seconds(),
              p.objective(),
              p.gap());
        }
      }
    }
  }
}
