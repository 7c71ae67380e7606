package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.InferenceTable;
import rpdg.ml.Inference;

/** Standard errors as {@code inference.csv}, and the tests and measures of fit as JSON. */
final class InferenceOutput {
  static final List<String> COLUMNS =
      List.of("feature", "coefficient", "stdError", "statistic", "pValue", "lower", "upper");

  private InferenceOutput() {}

  static void write(InferenceTable table, Writer out) throws IOException {
    CsvFile csv = new CsvFile(out, COLUMNS);
    for (int row : table.rows().toArray()) {
      Inference.Estimate at = table.inference().estimate(row);
      csv.row(
          table.name(row),
          at.coefficient(),
          at.stdError(),
          at.statistic(),
          at.pValue(),
          at.lower(),
          at.upper());
    }
  }

  static Map<String, @Nullable Object> describe(InferenceTable table) {
    Inference inference = table.inference();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("kind", inference.kind());
    json.put("clusters", inference.clusters());
    inference.figures().forEach((name, value) -> json.put(name, Json.finite(value)));
    json.put("jointTests", table.tests().stream().map(InferenceOutput::describe).toList());
    return json;
  }

  private static Map<String, @Nullable Object> describe(InferenceTable.TermTest term) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("term", term.term());
    json.put("coefficients", term.test().coefficients());
    json.put("statistic", Json.finite(term.test().statistic()));
    json.put("pValue", Json.finite(term.test().pValue()));
    return json;
  }
}
