package rpdg.job;

import java.util.LinkedHashMap;
import java.util.Map;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.job.report.Comparison;
import rpdg.linear.LinearFit;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;
import rpdg.solver.Outcome;
import rpdg.spark.FitSource;

/** Fits one problem by both methods. Under the default schedule, only their starts differ. */
public final class MethodComparison {
  /** Each fit is first rehearsed for up to this long, or the first would pay for compiling both. */
  private static final double WARM_UP_SECONDS = 3;

  private MethodComparison() {}

  public static Comparison run(SparkHandle spark, RunLog log, FitRequest request) {
    log.status("Checking the input");
    try (PreparedData data = request.load(spark)) {
      data.summary().warnings().forEach(log::warn);
      FitSource rows = request.source(data, data.rows());
      Map<String, Outcome> outcomes = new LinkedHashMap<>();
      outcomes.put("rpdg", fit(request.estimator(data).setMethod("rpdg"), rows, log));
      RpdgEstimator<?, ?> baseline = request.estimator(data);
      outcomes.put("pdg", fit(baseline.setMethod("pdg").setPaperSteps(new double[0]), rows, log));
      return new Comparison(outcomes);
    }
  }

  private static String meaning(RpdgEstimator<?, ?> estimator) {
    if (estimator.getSchedule().equals("paper")) {
      return "";
    }
    boolean sampled = estimator.getMethod().equals("rpdg");
    return ": proximal Newton with "
        + (sampled ? "a sampled start, if the data suits one" : "no sampled start");
  }

  private static Outcome fit(RpdgEstimator<?, ?> estimator, FitSource rows, RunLog log) {
    log.status("Caching the rows");
    try (Trainer<?> trainer = estimator.trainer(rows)) {
      log.note("Fitting by " + estimator.getMethod() + meaning(estimator));
      estimator.setTimeBudget(trainer.seconds() + WARM_UP_SECONDS);
      trainer.fit();
      estimator.setTimeBudget(Double.POSITIVE_INFINITY).setListener(log);
      LinearFit result = trainer.fit().fit();
      result.warnings().forEach(log::warn);
      return result.outcome();
    }
  }
}
