package rpdg.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Model;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Words;
import rpdg.job.report.Appraisal;
import rpdg.job.report.Appraisal.Baseline;
import rpdg.job.report.FoldSection;
import rpdg.job.report.InferenceSection;
import rpdg.job.report.InferenceTable;
import rpdg.job.report.Section;
import rpdg.job.report.TrainResult;
import rpdg.job.review.Review;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.StockPipeline;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.scoring.WarmStart;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.Registry;
import rpdg.job.store.TrainOutput;
import rpdg.linear.exact.Finding;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.CrossValidation;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.FoldRequest;
import rpdg.ml.fit.PathMonitor;
import rpdg.ml.fit.Trainer;
import rpdg.problem.BadInputException;
import rpdg.solver.StopReason;
import rpdg.spark.FitSource;
import rpdg.spark.FoldRule;
import rpdg.spark.Observation;
import rpdg.spark.storage.Storage;

/** One run of train or retrain: its start, its path of fits, and the choice among them. */
public final class Training implements AutoCloseable {
  /** The key of a result's metrics on the validation rows. */
  static final String VALIDATION = "validation";

  private final long startNanos = System.nanoTime();
  private final RunLog log;
  private final TrainingOptions options;
  private final PreparedData data;
  private final RpdgEstimator<?, ?> estimator;
  private final @Nullable Validation validation;
  private final JavaRDD<Observation> rows;
  private @Nullable String start;
  private @Nullable CrossValidated<?> folded;

  /** Checks the input and the validation rows. */
  Training(SparkHandle spark, RunLog log, TrainingOptions options, @Nullable Path checkpoints) {
    this.log = log;
    this.options = options;
    log.status("Checking the input");
    data = options.fit().load(spark);
    try {
      log.noteVersions(data.table());
      data.summary().warnings().forEach(log::warn);
      estimator = options.fit().estimator(data);
      options.inference().configure(estimator, data);
      estimator.setListener(log);
      estimator.setCheckpointDir(checkpoints == null ? "" : checkpoints.toString());
      estimator.setCheckpointEvery(options.checkpointEvery());
      validation = Validation.of(options, data, estimator.getSeed(), log);
    } catch (Throwable failure) {
      data.close();
      throw failure;
    }
    rows = validation == null ? data.rows() : validation.training();
  }

  /** Fits from the model at {@code warmStart}, if any, and writes the output. */
  public static TrainResult run(
      SparkHandle spark,
      RunLog log,
      TrainingOptions options,
      @Nullable String warmStart,
      OutputFolder output) {
    Storage storage = spark.storage();
    if (options.validation() != null) {
      output.requireOutside(options.validation());
    }
    Path checkpoints = options.checkpoint() == null ? null : storage.resolve(options.checkpoint());
    if (checkpoints != null) {
      if ((Storage.show(checkpoints) + "/").startsWith(Storage.show(output.path()) + "/")) {
        throw new BadInputException(
            "--checkpoint must lie outside --output, which appears only when the fit has ended.");
      }
      PathMonitor.requireWritable(storage, checkpoints);
    }
    TrainedModel earlier = warmStart == null ? null : Registry.model(storage, warmStart);
    TrainResult result;
    try (Training training = new Training(spark, log, options, checkpoints)) {
      if (warmStart != null && earlier != null) {
        String source = Storage.show(storage.resolve(warmStart));
        String obstacle = training.startFrom(earlier, source).orElse(null);
        if (obstacle != null) {
          throw new BadInputException("Cannot start from " + warmStart + ": " + obstacle + ".");
        }
      }
      result = training.fit();
    }
    log.status("Writing the output");
    output.write(staging -> TrainOutput.write(storage, result, staging));
    return result;
  }

  /** Releases the parsed rows. */
  @Override
  public void close() {
    data.close();
    if (validation != null) {
      validation.release();
    }
  }

  @Nullable Validation validation() {
    return validation;
  }

  /** Starts from an earlier model and reports what has changed, or else returns why it cannot. */
  Optional<String> startFrom(TrainedModel earlier, String source) {
    WarmStart warm = new WarmStart(earlier, data.preparation());
    Optional<String> obstacle = warm.obstacle(options.fit().loss());
    if (obstacle.isEmpty()) {
      warm.differences().forEach(log::warn);
      estimator.setStart(warm.coefficients());
      estimator.setShrinkToInitialModel(options.shrinkToStart());
      start = log.hide(source);
    }
    return obstacle;
  }

  /**
   * Fits the path, chooses a model and measures it. The result's maps and sections may be added to.
   */
  TrainResult fit() {
    Choice choice;
    try (Trainer<?> trainer = trainer()) {
      choice = fitAndChoose(trainer);
    }
    List<Fitted<?>> fits = choice.fits;
    List<Metrics> scores = choice.scores;
    int best = choice.best;
    Fitted<?> chosen = fits.get(best);
    List<Section> sections = new ArrayList<>();
    InferenceTable.of(chosen, data.preparation())
        .map(InferenceSection::new)
        .ifPresent(sections::add);
    if (folded != null && !folded.errors().isEmpty()) {
      FoldSection section = new FoldSection(folded);
      log.note(section.choice());
      sections.add(section);
    } else if (scores.size() > 1) {
      log.note("The model is that of --reg-param " + Words.number(chosen.regParam(), 6) + ".");
    }
    double seconds = seconds();
    warnOf(fits, chosen);
    log.status("Measuring the model");
    Metrics measured = Metrics.of(model(chosen), rows);
    Map<String, Metrics> metrics = new LinkedHashMap<>(Map.of("training", measured));
    Map<String, @Nullable Object> further = new LinkedHashMap<>();
    Map<String, Long> versions = new TreeMap<>();
    data.table().versions().forEach((table, version) -> versions.put(log.hide(table), version));
    if (!versions.isEmpty()) {
      further.put("deltaVersions", versions);
    }
    if (start != null) {
      further.put("warmStart", start);
    }
    if (!scores.isEmpty()) {
      metrics.put(VALIDATION, scores.get(best));
      further.put(VALIDATION, table(fits, scores));
    }
    Appraisal appraisal = appraise(model(chosen), measured.rows(), sections);
    return new TrainResult(
        model(chosen),
        chosen,
        fits,
        folded,
        measured.rows(),
        data.summary().missing(),
        metrics,
        log.warnings(),
        appraisal,
        options.recorded(),
        options.choices(),
        seconds,
        further,
        sections);
  }

  /** Judges the model on the rows that it has not seen, if there are any, and adds its plots. */
  private Appraisal appraise(TrainedModel model, long count, List<Section> sections) {
    Review review =
        validation == null
            ? new Review(model, rows, "training")
            : new Review(model, validation.rows(), VALIDATION);
    sections.add(review.plots());
    Baseline heldOut = ConstantModel.compare(options.fit(), data, rows, model, validation, folded);
    List<String> doubts = new ArrayList<>(data.summary().doubts());
    doubts.addAll(review.doubts(count, heldOut, folded != null));
    doubts.forEach(log::warn);
    return new Appraisal(heldOut, doubts.stream().map(log::hide).toList());
  }

  private Trainer<?> trainer() {
    log.status("Caching " + Words.count(data.summary().rows(), "row"));
    estimator.setTimeBudget(Math.max(0, options.timeBudget() - seconds()));
    FoldOptions folds = options.folds();
    FitSource source = options.fit().source(data, rows);
    if (folds != null) {
      source = source.inFolds(new FoldRule(folds.count(), folds.column(), estimator.getSeed()));
    }
    return estimator.trainer(source);
  }

  /** A path's fits, their metrics on any validation rows, and the model's place among them. */
  private record Choice(List<Fitted<?>> fits, List<Metrics> scores, int best) {}

  /** Only the chosen fit gets standard errors. */
  private <M extends Model<M>> Choice fitAndChoose(Trainer<M> trainer) {
    List<Fitted<M>> path = path(trainer);
    List<Fitted<?>> fits = new ArrayList<>(path);
    List<Metrics> scores =
        validation == null
            ? List.of()
            : validation.measure(fits.stream().map(this::model).toList());
    int best = folded == null ? choose(fits, scores) : folded.chosen();
    fits.set(best, trainer.analysed(path.get(best), this::describe));
    return new Choice(fits, scores, best);
  }

  private String describe(Finding finding) {
    return finding.describe(data.preparation().featureNames()::get);
  }

  private <M extends Model<M>> List<Fitted<M>> path(Trainer<M> trainer) {
    FoldOptions folds = options.folds();
    double[] regParams = options.regParams().apply(trainer);
    boolean ridge =
        estimator.getElasticNetParam() < 1 && (regParams.length == 0 || regParams[0] > 0);
    if (options.shrinkToStart() && !ridge) {
      log.warn("--shrink-to-start has no effect without an L2 penalty. Set --reg-param.");
    }
    String warmStart = start == null ? "none" : start;
    if (folds == null) {
      return trainer.path(regParams, warmStart);
    }
    FoldRequest request =
        new FoldRequest(regParams, folds.selection(), options.fit().loss().type().error());
    CrossValidated<M> found = CrossValidation.run(trainer, request, warmStart);
    found.warnings().forEach(log::warn);
    folded = found;
    return found.path();
  }

  /** The least validation error among converged fits; of equals, the stronger penalty. */
  private static int choose(List<Fitted<?>> fits, List<Metrics> scores) {
    int last = fits.size() - 1;
    if (scores.isEmpty() || fits.get(last).stopReason() == StopReason.TIME_BUDGET) {
      return last;
    }
    return IntStream.rangeClosed(0, last)
        .boxed()
        .min(
            Comparator.<Integer, Boolean>comparing(i -> !fits.get(i).stopReason().converged())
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

  private void warnOf(List<Fitted<?>> fits, Fitted<?> chosen) {
    chosen.fit().findings().forEach(finding -> log.warn(describe(finding)));
    for (Fitted<?> fitted : fits) {
      StopReason reason = fitted.stopReason();
      if (!reason.converged()) {
        String which = fits.size() > 1 ? " at --reg-param " + fitted.regParam() : "";
        String remedy =
            switch (reason) {
              case MAX_PASSES -> " Raise --max-passes or --tol.";
              case TIME_BUDGET -> " With --checkpoint, the same command continues from here.";
              default -> "";
            };
        log.warn("The fit" + which + " did not converge (" + reason.label() + ")." + remedy);
      }
    }
    if (data.preparation().offset() != null && !StockPipeline.addsOffset(chosen.model())) {
      log.warn(
          "MLlib's model for this loss takes no offset: predict adds it, but model/ does not.");
    }
  }

  private TrainedModel model(Fitted<?> fitted) {
    return new TrainedModel(
        options.fit().loss(), fitted.regParam(), data.preparation(), fitted.fit().coefficients());
  }

  /** The time since the input was opened. */
  private double seconds() {
    return (double) (System.nanoTime() - startNanos) / 1e9;
  }
}
