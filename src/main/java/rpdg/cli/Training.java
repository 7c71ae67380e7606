package rpdg.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.cli.flags.FitFlags;
import rpdg.job.Words;
import rpdg.job.features.Holdout;
import rpdg.job.features.PreparedData;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.StockPipeline;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.TrainResult;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.Trainer;
import rpdg.problem.BadInputException;
import rpdg.solver.StopReason;
import rpdg.spark.storage.Storage;

/** The steps from an input to a result, for the commands that fit. */
final class Training {
  /** The least that a fit keeps on the driver for each coefficient: a dozen doubles. */
  private static final long BYTES_A_COEFFICIENT = 12L * Double.BYTES;

  private final Console console;
  private final FitFlags flags;
  private final PreparedData data;
  private final long startNanos;
  private final List<String> warnings = new ArrayList<>();
  private Dataset<Row> rows;

  private Training(Console console, FitFlags flags, PreparedData data, long startNanos) {
    this.console = console;
    this.flags = flags;
    this.data = data;
    this.startNanos = startNanos;
    rows = data.frame();
  }

  /** Surveys the input and learns its preparation. */
  static Training load(SparkSession spark, Console console, FitFlags flags) {
    long start = System.nanoTime();
    console.status("Checking the input");
    PreparedData data = flags.load(spark);
    int classes = data.preparation().label().classes().size();
    requireMemory(
        data.facts().usedFeatures() * (classes > 2 ? classes : 1),
        Runtime.getRuntime().maxMemory());
    Training training = new Training(console, flags, data, start);
    data.facts().warnings().forEach(training::warn);
    return training;
  }

  static void requireMemory(long coefficients, long heapBytes) {
    long needed = coefficients * BYTES_A_COEFFICIENT;
    if (needed > heapBytes) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "A model of %s needs at least %,d MB on the driver, which has %,d MB. Raise"
                  + " --driver-memory (spark.driver.memory), or use fewer features or classes.",
              Words.count(coefficients, "coefficient"),
              needed >> 20,
              heapBytes >> 20));
    }
  }

  PreparedData data() {
    return data;
  }

  /** The time since the input was opened. */
  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Gives an estimator what is left of a budget that began when the input was opened. */
  void limit(RpdgEstimator<?, ?> estimator, Duration budget) {
    estimator.setTimeBudget(Math.max(0, (double) budget.minus(elapsed()).toMillis() / 1e3));
  }

  /** Keeps a holdout's rows out of every later fit. */
  void setAside(Holdout holdout) {
    rows = holdout.training(data);
  }

  /** A new estimator, set up as the options say. */
  RpdgEstimator<?, ?> estimator() {
    return flags.estimator(data.preparation());
  }

  /** Caches the rows for any number of fits. The caller closes the result. */
  Trainer<?> read(RpdgEstimator<?, ?> estimator) {
    console.status("Caching " + Words.count(data.facts().rows(), "row"));
    return estimator.trainer(rows);
  }

  /** Shows a warning now, and keeps it for the summary and the report. */
  void warn(String warning) {
    String shown = console.secrets().hide(warning);
    if (!warnings.contains(shown)) {
      warnings.add(shown);
      console.warn(shown);
    }
  }

  TrainedModel model(Fitted<?> fitted) {
    return new TrainedModel(
        flags.model().loss(), fitted.regParam(), data.preparation(), fitted.fit().coefficients());
  }

  /** Measures the chosen fit on the training rows. The result's maps may be added to. */
  TrainResult result(
      List<? extends Fitted<?>> fits, Fitted<?> chosen, Map<String, Object> options) {
    double seconds = (double) elapsed().toNanos() / 1e9;
    chosen.fit().warnings().forEach(this::warn);
    for (Fitted<?> fitted : fits) {
      StopReason reason = fitted.fit().outcome().stopReason();
      if (!reason.converged()) {
        String which = fits.size() > 1 ? " at --reg-param " + fitted.regParam() : "";
        String remedy =
            switch (reason) {
              case MAX_PASSES -> " Raise --max-passes or --tol.";
              case TIME_BUDGET -> " With --checkpoint, the same command continues from here.";
              default -> "";
            };
        warn("The fit" + which + " did not converge (" + reason.label() + ")." + remedy);
      }
    }
    if (data.preparation().offset() != null && !StockPipeline.addsOffset(chosen.model())) {
      warn("MLlib's model for this loss takes no offset: predict adds it, but model/ does not.");
    }
    console.status("Measuring the model");
    TrainedModel model = model(chosen);
    Metrics measured = Metrics.of(model, rows);
    return new TrainResult(
        model,
        chosen,
        fits,
        measured.rows(),
        data.facts().missing(),
        new LinkedHashMap<>(Map.of("training", measured)),
        List.copyOf(warnings),
        options,
        seconds,
        new LinkedHashMap<>());
  }

  /** Prints the verdict, the metrics and where the output is. */
  void show(TrainResult result, Path folder) {
    console.out().println(result.verdict());
    result
        .metrics()
        .forEach(
            (kind, metrics) -> {
              List<String> parts = new ArrayList<>();
              metrics
                  .values()
                  .forEach((name, v) -> parts.add(Metrics.title(name) + " " + Words.number(v, 4)));
              String measured = Words.count(metrics.rows(), kind + " row");
              console.out().println("On " + measured + ": " + String.join(", ", parts) + ".");
            });
    String place = console.secrets().hide(Storage.show(folder));
    console.out().println("Wrote " + place + "; open report.html there.");
  }
}
