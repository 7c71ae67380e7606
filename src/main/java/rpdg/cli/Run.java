package rpdg.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.cli.flags.RunFlags;
import rpdg.job.Words;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.scoring.WarmStart;
import rpdg.job.store.TrainResult;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.Trainer;
import rpdg.solver.StopReason;

/** One run of train or retrain: its start, its path of fits, and the choice among them. */
final class Run {
  /** The key of a result's metrics on the validation rows. */
  static final String VALIDATION = "validation";

  private final Console console;
  private final RunFlags flags;
  private final @Nullable Path checkpoints;
  private final Training training;
  private final Optional<Validation> validation;
  private final RpdgEstimator<?, ?> estimator;
  private @Nullable String start;

  /**
   * Surveys the input and the validation rows, which are a default share of it if none is named.
   */
  Run(
      SparkSession spark,
      Console console,
      RunFlags flags,
      @Nullable Path checkpoints,
      double defaultFraction) {
    this.console = console;
    this.flags = flags;
    this.checkpoints = checkpoints;
    training = Training.load(spark, console, flags.fit());
    validation = Validation.of(spark, training, flags, defaultFraction);
    estimator = training.estimator();
  }

  Training training() {
    return training;
  }

  Optional<Validation> validation() {
    return validation;
  }

  /** Starts from an earlier model and reports what has changed, or else returns why it cannot. */
  Optional<String> startFrom(TrainedModel earlier, String source) {
    WarmStart warm = new WarmStart(earlier, training.data().preparation());
    Optional<String> obstacle = warm.obstacle(flags.fit().model().loss());
    if (obstacle.isEmpty()) {
      warm.differences().forEach(training::warn);
      estimator.setStart(warm.coefficients());
      estimator.setShrinkToInitialModel(flags.shrinkToStart());
      start = console.secrets().hide(source);
    }
    return obstacle;
  }

  TrainResult fit(Map<String, Object> options) {
    List<Fitted<?>> fits = path();
    List<Metrics> scores =
        validation
            .map(rows -> rows.measure(fits.stream().map(training::model).toList()))
            .orElse(List.of());
    int chosen = choose(fits, scores);
    if (!scores.isEmpty() && fits.size() > 1) {
      String penalty = Words.number(fits.get(chosen).regParam(), 6);
      console.note("The model is that of --reg-param " + penalty + ".");
    }
    TrainResult result = training.result(fits, fits.get(chosen), options);
    if (start != null) {
      result.further().put("warmStart", start);
    }
    if (!scores.isEmpty()) {
      result.metrics().put(VALIDATION, scores.get(chosen));
      result.further().put(VALIDATION, table(fits, scores));
    }
    return result;
  }

  private List<Fitted<?>> path() {
    estimator.setListener(console.listener(training::warn));
    estimator.setCheckpointDir(checkpoints == null ? "" : checkpoints.toString());
    estimator.setCheckpointEvery(flags.checkpointEvery());
    flags.timeBudget().ifPresent(budget -> training.limit(estimator, budget));
    try (Trainer<?> trainer = training.read(estimator)) {
      double[] penalties = flags.path().regParams(flags.fit().model().regParams(), trainer);
      if (flags.shrinkToStart() && penalties[0] * (1 - estimator.getElasticNetParam()) == 0) {
        training.warn("--shrink-to-start has no effect without an L2 penalty. Set --reg-param.");
      }
      return List.copyOf(trainer.path(penalties, start == null ? "none" : start));
    }
  }

  /** The least validation error among converged fits; of equals, the stronger penalty. */
  private static int choose(List<Fitted<?>> fits, List<Metrics> scores) {
    int last = fits.size() - 1;
    if (scores.isEmpty() || reason(fits.get(last)) == StopReason.TIME_BUDGET) {
      return last;
    }
    return IntStream.rangeClosed(0, last)
        .boxed()
        .min(
            Comparator.<Integer, Boolean>comparing(i -> !reason(fits.get(i)).converged())
                .thenComparingDouble(i -> scores.get(i).error())
                .thenComparingInt(i -> i))
        .orElseThrow();
  }

  private static List<Map<String, @Nullable Object>> table(
      List<Fitted<?>> fits, List<Metrics> scores) {
    List<Map<String, @Nullable Object>> table = new ArrayList<>();
    for (int i = 0; i < fits.size(); i++) {
      Map<String, @Nullable Object> row = new LinkedHashMap<>();
      row.put("regParam", fits.get(i).regParam());
      row.putAll(scores.get(i).json());
      table.add(row);
    }
    return table;
  }

  private static StopReason reason(Fitted<?> fitted) {
    return fitted.fit().outcome().stopReason();
  }
}
