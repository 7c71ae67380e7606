package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
import rpdg.linear.GroupFit;
import rpdg.linear.LinearFit;
import rpdg.linear.inference.Tails;
import rpdg.solver.StopReason;

/** The files of a fit that has a model for each group. They take the place of the usual ones. */
record GroupOutput(LinearFit fit) {
  private static final String GROUP = "group";

  /** None unless there are groups. */
  Map<String, TextContents> files() {
    Map<String, TextContents> files = new LinkedHashMap<>();
    if (!fit.entities().groups().isEmpty()) {
      files.put("groups.csv", this::writeVerdicts);
      files.put("coefficients.csv", this::writeCoefficients);
      if (fit.estimates() != null) {
        files.put("inference.csv", this::writeErrors);
      }
    }
    return files;
  }

  private void writeVerdicts(Writer out) throws IOException {
    CsvFile csv =
        new CsvFile(
            out, List.of(GROUP, "rows", "converged", "stopReason", "objective", "gap", "warnings"));
    for (GroupFit group : fit.entities().groups()) {
      StopReason reason = group.stopReason();
      csv.row(
          group.name(),
          group.rows(),
          group.converged(),
          reason == null ? "refused" : reason.label(),
          group.objective(),
          group.gap(),
          group.findings().stream()
              .map(each -> each.describe(fit.naming()))
              .collect(Collectors.joining(" ")));
    }
  }

  private void writeCoefficients(Writer out) throws IOException {
    CsvFile csv = new CsvFile(out, List.of("feature", "coefficient", GROUP));
    for (GroupFit group : fit.entities().groups()) {
      for (int at = 0; at < group.coefficients().length; at++) {
        csv.row(name(at), group.coefficients()[at], group.name());
      }
    }
  }

  private void writeErrors(Writer out) throws IOException {
    CsvFile csv = new CsvFile(out, ListUtils.union(InferenceOutput.COLUMNS, List.of(GROUP)));
    Map<Tails, Double> margins = new HashMap<>();
    for (GroupFit group : fit.entities().groups()) {
      for (int at = 0; at < group.errors().length; at++) {
        double value = group.coefficients()[at];
        double error = group.errors()[at];
        double statistic = error > 0 ? value / error : Double.NaN;
        Tails law = group.laws().get(at);
        double margin = error * margins.computeIfAbsent(law, Tails::margin);
        double pValue = law.beyond(statistic * statistic, 1);
        csv.row(
            name(at),
            value,
            error,
            statistic,
            pValue,
            value - margin,
            value + margin,
            group.name());
      }
    }
  }

  private String name(int at) {
    return at == fit.coefficients().width() ? "(intercept)" : fit.naming().feature(at);
  }
}
