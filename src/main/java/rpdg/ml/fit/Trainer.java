package rpdg.ml.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.exact.Finding;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.model.ModelSpec;
import rpdg.ml.param.LinearParams;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.solver.Work;
import rpdg.spark.FitSource;
import rpdg.spark.ReadOptions;
import rpdg.spark.TrainingSet;
import rpdg.spark.storage.Storage;

/** An estimator's data, read once and cached until closed, on which it fits at any penalty. */
public final class Trainer<M extends Model<M>> implements AutoCloseable {
  /**
   * No ridge zeroes a coefficient, so its path starts where this share of L1 would, as glmnet's.
   */
  private static final double LEAST_L1_SHARE = 1e-3;

  private static final double[] ZEROING_MARGINS = {1, 1.001, 1.01, 1.1};

  private final LinearParams<?> params;
  private final ModelFactory<M> factory;
  private final FitSource source;
  private final FitEvents events;
  private final UnaryOperator<M> wrapper;
  private final long startNanos;
  private final SolverOptions options;
  private final TrainingSet rows;
  private final ObjectiveSpec objective;
  private final ModelSpecs specs;
  private final @Nullable InferencePlan inference;

  /** The search for a path's first penalty counts towards the fit that follows it. */
  private Work searched = new Work();

  /**
   * Reads the data, and checks the Params against it. The time budget counts from here.
   *
   * @param wrapper turns each new model of MLlib's into the one to return
   */
  public Trainer(
      LinearParams<?> params,
      ModelFactory<M> factory,
      FitEvents events,
      FitSource source,
      UnaryOperator<M> wrapper) {
    this.wrapper = wrapper;
    this.params = params;
    this.factory = factory;
    this.events = events;
    this.source = source;
    startNanos = System.nanoTime();
    Options values =
        params.isSet(params.tol()) ? params.values() : params.values().without(SolverEntries.TOL);
    options = SolverOptions.of(values, factory.kinked());
    ErrorKind errors = InferencePlan.kind(params);
    FitSource grouped =
        errors == ErrorKind.CLUSTERED ? source.inClusters(params.getClusterCol()) : source;
    rows = TrainingSet.read(grouped, columns());
    try {
      objective = objective(rows.summary(), source.declaredClasses(params.getLabelCol()));
      specs = specs(objective);
      inference =
          errors == null ? null : new InferencePlan(errors, rows, objective, specs.at(0, null));
    } catch (RuntimeException | Error e) {
      rows.close();
      throw e;
    }
  }

  /** The objective for some of the rows, whose label is declared to have so many classes, or 0. */
  ObjectiveSpec objective(DataSummary some, int classes) {
    boolean plain = !hasOffset() && !BoundSpecs.anyIn(params) && !params.getShrinkToInitialModel();
    return factory.objective(
        new ModelFactory.ObjectiveInputs(some, classes, params.getFitIntercept(), plain));
  }

  ObjectiveSpec objective() {
    return objective;
  }

  ModelSpecs specs(ObjectiveSpec chosen) {
    return new ModelSpecs(params, factory, chosen, rows.summary().width(), source.schema());
  }

  TrainingSet rows() {
    return rows;
  }

  public DataSummary data() {
    return rows.summary();
  }

  /** The solver's options, with the tolerance that the loss has by default filled in. */
  public SolverOptions options() {
    return options;
  }

  /** The time since the read began, which is what the time budget limits. */
  public double seconds() {
    return (double) (System.nanoTime() - startNanos) / 1e9;
  }

  /** Fits at the estimator's own {@code regParam}. */
  public Fitted<M> fit() {
    return path(new double[] {params.getRegParam()}, null).get(0);
  }

  /**
   * Fits the strongest penalty first and each from the last. The result is in the given order. It
   * lacks the fits after one that ran out of time, as they would start from an unfinished model.
   *
   * @param warmStart for a caller that has checkpointDir to itself, the name of its starting model
   *     or "none"; null gives the path a sub-folder
   */
  public List<Fitted<M>> path(double[] regParams, @Nullable String warmStart) {
    return path(regParams, warmStart, PathCompanion.NONE);
  }

  List<Fitted<M>> path(double[] regParams, @Nullable String warmStart, PathCompanion companion) {
    Arrays.stream(regParams).forEach(Trainer::requireStrength);
    double[] ascending = Arrays.stream(regParams).distinct().sorted().toArray();
    Map<Double, Fitted<M>> fits = new HashMap<>();
    try (PathMonitor monitor = monitor(ascending, warmStart)) {
      Coefficients last = null;
      for (int i = ascending.length - 1; i >= 0; i--) {
        monitor.beginFit(ascending[i], searched);
        searched = new Work();
        double regParam = ascending[i];
        Coefficients start = last;
        Fitted<M> fitted =
            companion.alongside(regParam, monitor, () -> fit(regParam, start, monitor));
        fits.put(ascending[i], fitted);
        last = fitted.fit().coefficients();
        if (fitted.stopReason() == StopReason.TIME_BUDGET || companion.finished()) {
          break;
        }
      }
    }
    return Arrays.stream(regParams).boxed().filter(fits::containsKey).map(fits::get).toList();
  }

  private PathMonitor monitor(double[] regParams, @Nullable String warmStart) {
    if (warmStart != null) {
      return new PathMonitor(params, storage(), events, this::seconds, warmStart, null);
    }
    // With maxIter in the key, a search over it never resumes one budget's fit under another.
    StringBuilder key = new StringBuilder().append(params.getMaxIter());
    for (double regParam : regParams) {
      // Rounded, since the last bits of a computed path vary by processor.
      key.append(' ').append(Float.floatToIntBits((float) regParam));
    }
    return new PathMonitor(
        params, storage(), events, this::seconds, specs.startName(), key.toString());
  }

  private Storage storage() {
    return new Storage(source.context().hadoopConfiguration());
  }

  private Fitted<M> fit(double regParam, @Nullable Coefficients start, Monitor monitor) {
    ModelSpec spec = specs.at(regParam, start);
    double[] intercepts = objective.intercepts();
    LinearFit solved = intercepts == null ? solve(spec, monitor) : exact(intercepts);
    List<Finding> findings =
        Stream.concat(objective.warnings().stream().map(Finding::of), solved.findings().stream())
            .toList();
    return fitted(regParam, spec, new LinearFit(solved.coefficients(), solved.outcome(), findings));
  }

  private LinearFit solve(ModelSpec spec, Monitor monitor) {
    if (inference == null) {
      return rows.fit(spec, options, monitor);
    }
    ModelSpec identified = inference.identified(spec);
    return params.isSet(params.tol())
        ? rows.fit(identified, options, monitor)
        : Refinement.fit(rows, identified, options, monitor);
  }

  /**
   * One of this trainer's fits, with the standard errors that the Params ask for, if any.
   *
   * @param wording names the features in a refusal
   */
  public Fitted<M> analysed(Fitted<M> fitted, Function<Finding, String> wording) {
    if (inference == null) {
      return fitted;
    }
    ModelSpec spec = specs.at(fitted.regParam(), null);
    return fitted(fitted.regParam(), spec, inference.analyse(spec, fitted.fit(), wording));
  }

  /** Works out the errors of MLlib's summary now, while the rows are cached, and not on demand. */
  public void completeSummary(Fitted<M> fitted) {
    if (factory.summaryHasErrors()) {
      double[] diagonal =
          errors(specs.at(fitted.regParam(), null), fitted.fit()).inverseDiagonal(rows);
      ModelSetup.attachSummary(
          fitted.model(),
          factory,
          new ModelFactory.SummaryInputs(source, fitted.fit(), () -> diagonal));
    }
  }

  private SummaryErrors errors(ModelSpec spec, LinearFit fit) {
    return new SummaryErrors(source, columns(), spec, fit.coefficients());
  }

  /** The same model, as the result of a run whose time ran out. */
  Fitted<M> cutShort(Fitted<M> whole) {
    LinearFit fit = whole.fit();
    Outcome outcome =
        new Outcome(StopReason.TIME_BUDGET, fit.outcome().trace(), fit.outcome().resumed());
    return fitted(
        whole.regParam(),
        specs.at(whole.regParam(), null),
        new LinearFit(fit.coefficients(), outcome, fit.findings()));
  }

  private Fitted<M> fitted(double regParam, ModelSpec spec, LinearFit solved) {
    LinearFit fit = solved.under(spec.family());
    M model = wrapper.apply(factory.model(params.uid(), fit.coefficients(), objective));
    ModelSetup.adopt(model, params, regParam);
    ModelSetup.attachSummary(
        model,
        factory,
        new ModelFactory.SummaryInputs(source, fit, errors(spec, fit)::inverseDiagonal));
    return new Fitted<>(regParam, model, fit);
  }

  /** A geometric sequence, down from the least penalty that zeroes every penalised coefficient. */
  public double[] regParams(int count, double minRatio) {
    if (count < 1) {
      throw new BadInputException("A path needs at least 1 penalty, not " + count);
    }
    if (!(minRatio > 0 && minRatio < 1)) {
      throw new BadInputException(
          "The ratio of a path's last penalty to its first must lie between 0 and 1, not "
              + minRatio);
    }
    double first = objective.intercepts() == null ? zeroingRegParam() : 0;
    return IntStream.range(0, count)
        .mapToDouble(i -> first * Math.pow(minRatio, i / Math.max(1.0, count - 1)))
        .toArray();
  }

  private double zeroingRegParam() {
    Monitor search = searchMonitor();
    // The first fit needs a pass to evaluate its start.
    SolverOptions within = options.withMaxPasses(Math.max(0, options.maxPasses() - 1));
    double l1 = rows.zeroingL1(specs.at(0, null), within, search);
    if (specs.l1Share() == 0) {
      return l1 / LEAST_L1_SHARE;
    }
    // At the exact threshold, a fit that is within tolerance may keep a tiny coefficient.
    double least = l1 / specs.l1Share();
    for (double margin : ZEROING_MARGINS) {
      ModelSpec spec = specs.at(least * margin, null);
      if (options.schedule() == SolverOptions.ScheduleKind.PAPER
          || searched.passes() + 1 > within.maxPasses()
          || search.outOfTime()
          || ModelSpecs.zeroed(spec, rows.fit(spec, within, search).coefficients())) {
        return least * margin;
      }
    }
    return least;
  }

  /** With checkpoints the search takes its time, as a rerun must find the same penalties. */
  private Monitor searchMonitor() {
    return new Monitor() {
      @Override
      public Work work() {
        return searched;
      }

      @Override
      public boolean outOfTime() {
        return params.getCheckpointDir().isEmpty() && seconds() >= params.getTimeBudget();
      }
    };
  }

  @Override
  public void close() {
    rows.close();
  }

  private boolean hasOffset() {
    return column(params.offsetCol()) != null;
  }

  LinearFit exact(double[] intercepts) {
    Coefficients none =
        new Coefficients(
            data().width(), new int[0], new double[intercepts.length][0], intercepts, 1);
    Progress only = new Progress(0, 0, 0, 0, 0, 0, 0);
    return new LinearFit(none, new Outcome(StopReason.EXACT_FIT, List.of(only), false), List.of());
  }

  private static void requireStrength(double regParam) {
    if (!(regParam >= 0 && Double.isFinite(regParam))) {
      throw new BadInputException("regParam must be finite and 0 or more, not " + regParam);
    }
  }

  private ReadOptions columns() {
    return new ReadOptions(
        params.getFeaturesCol(),
        params.getLabelCol(),
        column(params.weightCol()),
        column(params.offsetCol()),
        factory.labels(),
        params.getFitIntercept() && !factory.boundsIntercept(),
        params.getPartitions(),
        options.schedule());
  }

  /** As in MLlib, an empty name means no column. */
  private @Nullable String column(Param<String> param) {
    return params.isDefined(param) && !params.getOrDefault(param).isEmpty()
        ? params.getOrDefault(param)
        : null;
  }
}
