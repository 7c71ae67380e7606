package rpdg.job.store;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;

/** How a fit went, as both {@code train} and {@code compare} store it. */
final class OutcomeOutput {
  static final List<String> TRACE_COLUMNS =
      List.of("stage", "passes", "jobs", "sampledSteps", "seconds", "objective", "gap");

  private OutcomeOutput() {}

  /** Writes a row for each stage, after the given leading cells. */
  static void writeTrace(CsvFile csv, Outcome outcome, Object... leading) throws IOException {
    for (Progress p : outcome.trace()) {
      Object[] cells = {
        p.stage(), p.passes(), p.jobs(), p.sampledSteps(), p.seconds(), p.objective(), p.gap()
      };
      csv.row(ArrayUtils.addAll(leading, cells));
    }
  }

  static Map<String, @Nullable Object> describe(Outcome outcome) {
    Progress last = outcome.last();
    Map<String, @Nullable Object> fit = new LinkedHashMap<>();
    fit.put("objective", Json.finite(last.objective()));
    fit.put("gap", Json.finite(last.gap()));
    fit.put("converged", outcome.stopReason().converged());
    fit.put("stopReason", outcome.stopReason().label());
    fit.put("passes", last.passes());
    fit.put("jobs", last.jobs());
    fit.put("sampledSteps", last.sampledSteps());
    return fit;
  }
}
