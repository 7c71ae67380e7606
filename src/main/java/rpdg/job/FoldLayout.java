package rpdg.job;

import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PreparedData;
import rpdg.job.features.Timeline;
import rpdg.option.RunEntries;
import rpdg.spark.FitSource;
import rpdg.spark.FoldRule;
import rpdg.spark.Observation;

/**
 * A run's rows, ready to be put into its folds.
 *
 * @param rule null without cross-validation
 * @param allowance see {@link TrainingOptions#allowance}
 */
record FoldLayout(JavaRDD<Observation> rows, @Nullable FoldRule rule, double allowance) {
  /** With a time column, K folds need K + 1 periods, as the first has no past to learn from. */
  static FoldLayout of(
      TrainingOptions options, PreparedData data, JavaRDD<Observation> rows, long seed) {
    int folds = options.values().get(RunEntries.FOLDS);
    String time = options.values().given(RunEntries.TIME_COLUMN);
    if (!options.folded() || time == null) {
      String column = options.values().given(RunEntries.FOLD_COLUMN);
      return new FoldLayout(
          rows, options.folded() ? new FoldRule(folds, column, seed) : null, options.allowance());
    }
    Timeline timeline = Validation.timeline(rows, data, time, seed);
    double[] cuts = timeline.cuts(folds + 1);
    return new FoldLayout(
        timeline.inPeriods(cuts),
        new FoldRule(cuts.length + 1, time, seed, true),
        options.allowance());
  }

  boolean forward() {
    return rule != null && rule.periods();
  }

  /** Takes a source of these rows. */
  FitSource apply(FitSource source) {
    return rule == null ? source : source.inFolds(rule);
  }
}
