package rpdg.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.Model;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.PreparedData;
import rpdg.job.gate.Contender;
import rpdg.job.input.SparkHandle;
import rpdg.job.report.Appraisal;
import rpdg.job.report.InferenceSection;
import rpdg.job.report.InferenceTable;
import rpdg.job.report.Section;
import rpdg.job.report.TrainResult;
import rpdg.job.review.Review;
import rpdg.job.scoring.JoinedRows;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.scoring.WarmStart;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.Registry;
import rpdg.job.store.TrainOutput;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.CrossValidation;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.FoldRequest;
import rpdg.ml.fit.PathMonitor;
import rpdg.ml.fit.Selection;
import rpdg.ml.fit.Trainer;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.Finding;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.loss.Measure;
import rpdg.spark.EntitySource;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;
import rpdg.spark.storage.Storage;
import rpdg.terms.Redundancy;
import rpdg.terms.cell.Words;

/** One run of train or retrain: its start, its path of fits, and the choice among them. */
public final class Training implements AutoCloseable {
  /** The key of a result's metrics on the validation rows. */
  static final String VALIDATION = "validation";

  /** The sub-folder for the checkpoints of the fit of all rows. */
  static final String REFIT = "all-rows";

  private static final Pattern SEPARATION = Pattern.compile("are separa(ble|ted)");

  private final long startNanos = System.nanoTime();
  private final RunLog log;
  private final TrainingOptions options;
  private final PreparedData data;
  private final FeatureNames names;
  private final Map<String, int[]> tests;
  private final RpdgEstimator<?, ?> estimator;
  private final @Nullable Validation validation;
  private final FoldLayout layout;
  private final @Nullable Path checkpoints;
  private @Nullable String start;
  private Map<List<String>, EffectTable> earlierEffects = Map.of();
  private @Nullable Doubts doubts;

  /** Checks the input and the validation rows. */
  Training(SparkHandle spark, RunLog log, TrainingOptions given, @Nullable Path checkpoints) {
    this.log = log;
    this.checkpoints = checkpoints;
    log.status("Checking the input");
    LoadedRun loaded = LoadedRun.of(spark, log, given);
    options = loaded.options();
    data = loaded.data();
    try {
      options.announce(data.preparation(), log);
      log.noteVersions(data.table());
      data.summary().warnings().forEach(log::warn);
      // A nightly log is kept and passed on, so it names no level.
      names = FitRequest.names(data, options.nightly());
      tests = InferenceTable.asked(options.values(), names);
      estimator = options.fit().estimator(data);
      Baselines.configure(estimator, options, data);
      estimator.setListener(log);
      estimator.setCheckpointDir(checkpoints == null ? "" : checkpoints.toString());
      validation = Validation.of(options, data, estimator.getSeed(), log);
      JavaRDD<Observation> rows = validation == null ? data.rows() : validation.training();
      layout = FoldLayout.of(options, data, rows, estimator.getSeed());
    } catch (Throwable failure) {
      data.close();
      throw failure;
    }
  }

  /** All that train does: it settles the options, fits, and writes the output. */
  public static TrainResult run(
      SparkHandle spark, RunLog log, TrainingOptions given, OutputFolder output) {
    TrainResult result = fit(spark, log, given);
    log.status("Writing the output");
    output.write(staging -> new TrainOutput(result).write(spark.storage(), staging));
    return result;
  }

  /** The same, with no output. */
  static TrainResult fit(SparkHandle spark, RunLog log, TrainingOptions given) {
    TrainingOptions options = given.settled(spark, log, () -> KeptChoices.NONE);
    Storage storage = spark.storage();
    String warmStart = options.values().given(RunEntries.WARM_START);
    String checkpoint = options.values().given(RunEntries.CHECKPOINT);
    Path checkpoints = checkpoint == null ? null : storage.resolve(checkpoint);
    if (checkpoints != null) {
      PathMonitor.requireWritable(storage, checkpoints);
    }
    TrainedModel earlier = warmStart == null ? null : Registry.model(storage, warmStart);
    return options.resuming(
        log,
        stated -> {
          try (Training training = new Training(spark, log, stated, checkpoints)) {
            if (warmStart != null && earlier != null) {
              String source = Storage.show(storage.resolve(warmStart));
              String obstacle = training.startFrom(earlier, source).orElse(null);
              if (obstacle != null) {
                throw new BadInputException(
                    "Cannot start from " + warmStart + ": " + obstacle + ".");
              }
            }
            return training.fit();
          }
        });
  }

  /** Releases the parsed rows. */
  @Override
  public void close() {
    data.close();
    if (validation != null) {
      validation.release();
    }
  }

  /** Starts from an earlier model and reports what has changed, or else returns why it cannot. */
  Optional<String> startFrom(TrainedModel earlier, String source) {
    WarmStart warm = new WarmStart(earlier, data.preparation());
    Optional<String> obstacle = warm.obstacle(options.fit().loss());
    if (obstacle.isEmpty()) {
      warm.differences().forEach(options.nightly() ? log::note : log::warn);
      estimator.setStart(warm.coefficients());
      earlierEffects = warm.effects();
      estimator.setShrinkToInitialModel(options.values().get(RunEntries.SHRINK_TO_START));
      start = log.hide(source);
    }
    return obstacle;
  }

  /** Fits the path, chooses a model and measures it. */
  TrainResult fit() {
    PenaltyChoice choice;
    boolean refit = options.refit() && validation != null && validation.own() == null;
    try (Trainer<?> trainer = trainer(layout.apply(source(layout.rows())))) {
      choice = fitAndChoose(trainer, !refit);
    }
    TrainedModel tested = model(choice.chosen());
    refit &= choice.chosen().stopReason().converged();
    if (refit) {
      choice = choice.with(onAllRows(choice.chosen()).after(choice.chosen()));
    }
    Fitted<?> chosen = choice.chosen();
    List<Section> sections = new ArrayList<>();
    InferenceTable.of(chosen.fit(), data.preparation().design(), tests)
        .map(InferenceSection::new)
        .ifPresent(sections::add);
    choice.report(log, sections);
    double seconds = seconds();
    chosen.fit().findings().stream()
        .filter(finding -> !byDesign(finding))
        .forEach(finding -> log.warn(finding.describe(names)));

    log.status("Measuring the model");

    boolean heldBack = validation != null && validation.own() == null && !refit;
    Review ofInput =
        Review.ofInput(model(chosen), data, heldBack || chosen.fit().entities().leavesRowsOut());
    Review review =
        validation == null ? ofInput : new Review(tested, validation.rows(), VALIDATION);
    Metrics measured =
        heldBack ? Metrics.of(model(chosen), learnt(chosen, layout.rows())) : ofInput.metrics();
    sections.add(0, ofInput.effects(chosen.fit().estimates()));
    Map<String, Metrics> metrics = new LinkedHashMap<>(Map.of("training", measured));
    Map<String, @Nullable Object> further = sources();
    if (validation != null) {
      metrics.put(VALIDATION, choice.scores().get(choice.best()));
      further.put(VALIDATION, choice.table());
    }

    sections.add(review.plots());
    doubts =
        Doubts.of(
            new Showing.Evidence(options.fit(), data, tested, layout, validation, choice.folded()),
            review.doubts(measured.rows()),
            Stream.concat(
                    chosen.fit().findings().stream()
                        .filter(Training::ofSeparation)
                        .map(finding -> finding.describe(names)),
                    GroupVerdicts.doubts(chosen.fit().entities().groups(), options.nightly()))
                .toList(),
            measured);
    doubts.all().forEach(log::warn);
    return new TrainResult(
        model(chosen),
        chosen,
        choice.fits(),
        choice.folded(),
        measured.rows(),
        data.summary().missing(),
        metrics,
        log.warnings(),
        new Appraisal(doubts.heldOut(), doubts.all().stream().map(log::hide).toList()),
        options.recorded(),
        options.choices(),
        seconds,
        further,
        sections,
        null);
  }

  /** What the gate needs of this run's {@link #fit}, which must have had validation rows. */
  Contender contender(TrainResult result) {
    Doubts known = Objects.requireNonNull(doubts);
    Showing showing = Objects.requireNonNull(known.asFitted());
    return new Contender(
        result.model(),
        data,
        options.fit().weighted(data, data.rows()),
        showing.constant(),
        Objects.requireNonNull(showing.validation()),
        showing.folds(),
        known.grave().stream().map(log::hide).toList(),
        options.recorded(),
        rows -> options.fit().weighted(data, rows),
        Objects.requireNonNull(validation).own(),
        options.values().given(RunEntries.TIME_COLUMN));
  }

  /** The summary's keys for what the run started from. */
  private Map<String, @Nullable Object> sources() {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    Map<String, Long> versions = new TreeMap<>();
    data.table().versions().forEach((table, version) -> versions.put(log.hide(table), version));
    if (!versions.isEmpty()) {
      keys.put("deltaVersions", versions);
    }
    if (start != null) {
      keys.put("warmStart", start);
    }
    return keys;
  }

  /**
   * Those of some training rows that a fit has not left out, as absorbed effects do with their
   * entities.
   */
  private JavaRDD<Observation> learnt(Fitted<?> fitted, JavaRDD<Observation> rows) {
    return fitted.fit().entities().leavesRowsOut()
        ? JoinedRows.known(model(fitted), rows, row -> row, (row, joined) -> joined)
        : rows;
  }

  private FitSource source(JavaRDD<Observation> rows) {
    FitSource source = options.fit().source(data, rows);
    EntitySource entities = source.entities();
    return entities == null ? source : source.with(entities.from(earlierEffects));
  }

  private Trainer<?> trainer(FitSource source) {
    log.status("Caching " + Words.count(data.summary().rows(), "row"));
    estimator.setTimeBudget(Math.max(0, options.timeBudget() - seconds()));
    return estimator.trainer(source.named(names));
  }

  /** Only a run's last fit gets standard errors. */
  private <M extends Model<M>> PenaltyChoice fitAndChoose(Trainer<M> trainer, boolean last) {
    double[] regParams = options.regParams(trainer);
    boolean ridge =
        estimator.getElasticNetParam() < 1 && (regParams.length == 0 || regParams[0] > 0);
    if (options.values().get(RunEntries.SHRINK_TO_START) && !ridge) {
      log.warn("--shrink-to-start has no effect without an L2 penalty. Set --reg-param.");
    }
    CrossValidated<M> folded = null;
    if (options.folded()) {
      Selection selection = options.values().constant(RunEntries.SELECT, Selection.class);
      Measure measure = options.fit().loss().type().error();
      FoldRequest request = new FoldRequest(regParams, selection, measure, layout.forward());
      folded = CrossValidation.run(trainer, request, startName());
      folded.warnings().forEach(log::warn);
    }
    List<Fitted<M>> path = folded == null ? trainer.path(regParams, startName()) : folded.path();
    List<Metrics> scores =
        validation == null
            ? List.of()
            : validation.measure(path.stream().map(this::model).toList());
    PenaltyChoice choice = PenaltyChoice.of(path, scores, folded);
    return last ? choice.with(trainer.analysed(path.get(choice.best()))) : choice;
  }

  /** Fits the chosen penalty again, with the rows that were set aside. */
  private Fitted<?> onAllRows(Fitted<?> chosen) {
    // Under --shrink-to-start, the start is part of the objective.
    if (!estimator.getShrinkToInitialModel()) {
      estimator.setStart(chosen.fit().coefficients());
    }
    if (checkpoints != null) {
      estimator.setCheckpointDir(Storage.child(checkpoints, REFIT).toString());
    }
    try (Trainer<?> trainer = trainer(source(data.rows()))) {
      return fitOne(trainer, chosen.regParam());
    }
  }

  private <M extends Model<M>> Fitted<M> fitOne(Trainer<M> trainer, double regParam) {
    Fitted<M> fitted = trainer.path(new double[] {regParam}, startName()).get(0);
    return trainer.analysed(fitted);
  }

  private String startName() {
    return start == null ? "none" : start;
  }

  private static boolean ofSeparation(Finding finding) {
    return SEPARATION.matcher(finding.text()).find();
  }

  /** A relation that the terms have by themselves is no fault of the data. */
  private boolean byDesign(Finding finding) {
    return finding.text().contains("linear relation")
        && new Redundancy(data.preparation().design()).explains(Set.copyOf(finding.features()));
  }

  private TrainedModel model(Fitted<?> fitted) {
    return new TrainedModel(
        options.fit().loss(),
        fitted.regParam(),
        data.preparation(),
        fitted.fit().coefficients(),
        fitted.fit().entities().effects());
  }

  /** The time since the input was opened. */
  private double seconds() {
    return (double) (System.nanoTime() - startNanos) / 1e9;
  }
}
