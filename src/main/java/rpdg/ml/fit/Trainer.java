package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.model.ModelSpec;
import rpdg.ml.param.LinearParams;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.solver.Work;
import rpdg.spark.FitRows;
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
  private final UnaryOperator<M> withOffset;
  private final long startNanos;
  private final SolverOptions options;
  private final ReadOptions columns;
  private final NamedParams named;
  private final FitRows rows;

  private final ModelSpecs specs;
  private final @Nullable InferencePlan inference;

  /** The search for a path's first penalty counts towards the fit that follows it. */
  private Work searched = new Work();

  /**
   * Reads the data, and checks the Params against it. The time budget counts from here.
   *
   * @param withOffset turns a model of MLlib's into the one to return if there is an offset
   */
  public Trainer(
      LinearParams<?> params,
      ModelFactory<M> factory,
      FitEvents events,
      FitSource source,
      UnaryOperator<M> withOffset) {
    this.withOffset = withOffset;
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
    columns =
        new ReadOptions(
            params.getFeaturesCol(),
            params.getLabelCol(),
            ModelSpecs.column(params, params.weightCol()),
            ModelSpecs.column(params, params.offsetCol()),
            factory.labels(),
            params.getFitIntercept() && !factory.boundsIntercept(),
            params.getPartitions(),
            options.schedule());
    named = NamedParams.of(params, source.naming());
    rows = FitRows.read(grouped, columns);
    try {
      specs = specs(rows.summary(), source.classes().applyAsInt(params.getLabelCol()));
      inference =
          errors == null ? null : new InferencePlan(errors, rows, objective(), specs.at(0, null));
    } catch (RuntimeException | Error e) {
      rows.close();
      throw e;
    }
  }

  ObjectiveSpec objective() {
    return specs.objective();
  }

  /** The problem on some of the rows, whose label is declared to have so many classes, or 0. */
  ModelSpecs specs(DataSummary some, int classes) {
    return new ModelSpecs(params, factory, some, classes, source.schema(), named);
  }

  FitEvents events() {
    return events;
  }

  FitRows rows() {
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
    double[] penalties = strongestFirst(regParams);
    List<Fitted<M>> fits = new ArrayList<>();
    try (PathMonitor monitor = monitor(penalties, warmStart)) {
      for (double regParam : penalties) {
        events.status(
            penalties.length == 1
                ? "Fitting"
                : "Fitting penalty " + (fits.size() + 1) + " of " + penalties.length);
        if (extend(fits, regParam, monitor).stopReason() == StopReason.TIME_BUDGET) {
          break;
        }
      }
    }
    return Fitted.at(regParams, fits);
  }

  /** The penalties of a path, each once and in the order in which they are fitted. */
  static double[] strongestFirst(double[] regParams) {
    Arrays.stream(regParams).forEach(Trainer::requireStrength);
    return Arrays.stream(regParams).map(v -> -v).sorted().distinct().map(v -> -v).toArray();
  }

  PathMonitor monitor(double[] strongestFirst, @Nullable String warmStart) {
    Storage storage = new Storage(source.context().hadoopConfiguration());
    if (warmStart != null) {
      return new PathMonitor(params, storage, events, this::seconds, warmStart, null);
    }
    // With maxIter in the key, a search over it never resumes one budget's fit under another.
    StringBuilder key = new StringBuilder().append(params.getMaxIter());
    for (int i = strongestFirst.length - 1; i >= 0; i--) {
      // Rounded, since the last bits of a computed path vary by processor.
      key.append(' ').append(Float.floatToIntBits((float) strongestFirst[i]));
    }
    return new PathMonitor(
        params, storage, events, this::seconds, specs.startName(), key.toString());
  }

  /** Fits a penalty from the last fit of a path, and adds the result to that path. */
  Fitted<M> extend(List<Fitted<M>> path, double regParam, PathMonitor monitor) {
    monitor.beginFit(regParam, searched);
    searched = new Work();
    Coefficients start = path.isEmpty() ? null : path.get(path.size() - 1).fit().coefficients();
    LinearFit solved =
        specs
            .exactFit()
            .filter(exact -> source.entities() == null)
            .orElseGet(() -> solve(specs.at(regParam, start), monitor));
    List<Finding> findings =
        Stream.concat(objective().warnings().stream().map(Finding::of), solved.findings().stream())
            .toList();
    Fitted<M> fitted = fitted(regParam, solved.withFindings(findings));
    path.add(fitted);
    return fitted;
  }

  private LinearFit solve(ModelSpec spec, Monitor monitor) {
    if (inference == null) {
      return rows.fit(spec, options, monitor);
    }
    ModelSpec identified = inference.identified(spec);
    return rows.fitFor(inference.kind, identified, options, monitor)
        .orElseGet(
            () ->
                params.isSet(params.tol())
                    ? rows.fit(identified, options, monitor)
                    : Refinement.fit(rows, identified, options, monitor));
  }

  /** One of this trainer's fits, with the standard errors that the Params ask for, if any. */
  public Fitted<M> analysed(Fitted<M> fitted) {
    if (inference == null) {
      return fitted;
    }
    events.status("Working out standard errors");
    ModelSpec spec = specs.at(fitted.regParam(), null);
    return fitted(fitted.regParam(), inference.analyse(spec, fitted.fit()));
  }

  /** Works out the errors of MLlib's summary now, while the rows are cached, and not on demand. */
  public void completeSummary(Fitted<M> fitted) {
    if (factory.summaryHasErrors() && rows instanceof TrainingSet blocks) {
      SummaryInputs inputs = summaryInputs(fitted.regParam(), fitted.fit());
      ModelSetup.attachSummary(fitted.model(), factory, inputs.completed(blocks));
    }
  }

  private SummaryInputs summaryInputs(double regParam, LinearFit fit) {
    return new SummaryInputs(source, columns, specs.at(regParam, null), fit, null);
  }

  /** Makes MLlib's model of a solution. */
  Fitted<M> fitted(double regParam, LinearFit solved) {
    LinearFit fit = solved.under(objective().family(), source.naming());
    M stock = factory.model(params.uid(), fit.coefficients(), objective());
    M model = columns.offset() == null ? stock : withOffset.apply(stock);
    ModelSetup.adopt(model, params, regParam);
    ModelSetup.attachSummary(model, factory, summaryInputs(regParam, fit));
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
    double first = specs.exactFit().isEmpty() ? zeroingRegParam() : 0;
    return IntStream.range(0, count)
        .mapToDouble(i -> first * Math.pow(minRatio, i / Math.max(1.0, count - 1)))
        .toArray();
  }

  private double zeroingRegParam() {
    events.status("Finding the strongest penalty");
    // With checkpoints the search takes its time, as a rerun must find the same penalties.
    Monitor search =
        new BudgetMonitor(
            searched,
            () -> params.getCheckpointDir().isEmpty() && seconds() >= params.getTimeBudget());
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

  @Override
  public void close() {
    rows.close();
  }

  private static void requireStrength(double regParam) {
    if (!(regParam >= 0 && Double.isFinite(regParam))) {
      throw new BadInputException("regParam must be finite and 0 or more, not " + regParam);
    }
  }
}
