package rpdg.job;

import java.util.LinkedHashMap;
import java.util.Map;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Words;
import rpdg.job.report.Comparison;
import rpdg.linear.LinearFit;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;
import rpdg.solver.Outcome;

/** Fits one problem by RPDG and by PDG. */
public final class MethodComparison {
  /** Each fit is first rehearsed for up to this long, or the first would pay for compiling both. */
  private static final double WARM_UP_SECONDS = 3;

  private MethodComparison() {}

  public static Comparison run(SparkHandle spark, RunLog log, FitRequest request) {
    log.status("Checking the input");
    try (PreparedData data = request.load(spark)) {
      data.summary().warnings().forEach(log::warn);
      Map<String, Outcome> outcomes = new LinkedHashMap<>();
      outcomes.put("rpdg", fit(request.estimator(data.preparation()).setMethod("rpdg"), data, log));
      RpdgEstimator<?, ?> baseline = request.estimator(data.preparation());
      outcomes.put("pdg", fit(baseline.setMethod("pdg").setPaperSteps(new double[0]), data, log));
      return new Comparison(outcomes);
    }
  }

  private static Outcome fit(RpdgEstimator<?, ?> estimator, PreparedData data, RunLog log) {
    log.status("Caching " + Words.count(data.summary().rows(), "row"));
    try (Trainer<?> trainer = estimator.trainer(data.source(data.rows()))) {
      log.note("Fitting by " + estimator.getMethod());
      estimator.setTimeBudget(trainer.seconds() + WARM_UP_SECONDS);
      trainer.fit();
      estimator.setTimeBudget(Double.POSITIVE_INFINITY).setListener(log);
      LinearFit result = trainer.fit().fit();
      result.warnings().forEach(log::warn);
      return result.outcome();
    }
  }
}
