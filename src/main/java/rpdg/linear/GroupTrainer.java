package rpdg.linear;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.HeldBlocks;
import rpdg.data.block.PartitionReader;
import rpdg.data.entity.RowChunk;
import rpdg.data.inference.ClusterScores;
import rpdg.data.inference.FittedModel;
import rpdg.data.inference.Likelihood;
import rpdg.linear.inference.Absorbed;
import rpdg.linear.inference.Analyst;
import rpdg.linear.inference.Clustering;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Tails;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.smooth.SmoothFit;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.PenaltyForm;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;

/**
 * Fits the model of all rows to those of one group, as if they were the whole input. It travels to
 * the tasks, so it holds that model's parts.
 *
 * @param labelSpread that of all rows, by which the ridge of least squares was divided
 * @param errors null unless standard errors are wanted
 */
public record GroupTrainer(
    Family family,
    boolean intercept,
    double l1,
    double l2,
    PenaltySpec.Scaling scaling,
    double @Nullable [] factors,
    @Nullable Coefficients prior,
    List<ParameterBlock> blocks,
    Bounds bounds,
    double tolerance,
    double settledGap,
    double maxPasses,
    int width,
    double labelSpread,
    @Nullable ErrorKind errors)
    implements Serializable {
  /**
   * As for any fit with standard errors, whose coefficients need twice the digits of their
   * objective.
   */
  private static final double REFINED = 1e-12;

  /** What fits a group's rows, and works out their errors. */
  public interface GroupRows {
    DataSummary summary();

    LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor);

    <R> R analyse(Function<Analyst, R> work);
  }

  /** Refuses a model that groups cannot have. */
  public static GroupTrainer of(ModelSpec model, SolverOptions options, DataSummary all) {
    PenaltySpec penalty = model.penalty();
    if (model.family().outputs() > 1) {
      throw new BadInputException("--by fits no model of more than two classes.");
    } else if (options.schedule() == SolverOptions.ScheduleKind.PAPER
        || !penalty.form().equals(PenaltyForm.ELASTIC_NET)) {
      throw new BadInputException(
          "--by goes neither with the paper's schedule nor with a group lasso.");
    }
    return new GroupTrainer(
        model.family(),
        model.intercept(),
        penalty.l1(),
        penalty.l2(),
        penalty.scaling(),
        penalty.factors(),
        penalty.prior(),
        penalty.blocks(),
        model.bounds(),
        options.tolerance(),
        options.settledGap(),
        options.maxPasses(),
        all.width(),
        spread(all, penalty.scaling()),
        null);
  }

  public GroupTrainer with(ErrorKind kind) {
    return new GroupTrainer(
        family,
        intercept,
        l1,
        l2,
        scaling,
        factors,
        prior,
        blocks,
        bounds,
        tolerance,
        settledGap,
        maxPasses,
        width,
        labelSpread,
        kind);
  }

  /** As in MLlib, the ridge of least squares is divided by this. */
  private static double spread(DataSummary rows, PenaltySpec.Scaling scaling) {
    boolean population = scaling != PenaltySpec.Scaling.SAMPLE;
    return rows.labelMin() == rows.labelMax()
        ? 1
        : population ? rows.labelPopulationStd() : rows.labelSampleStd();
  }

  /** Fits each group of a chunk, whose only entity term they are. */
  public List<GroupFit> fitAll(RowChunk chunk) {
    LevelIndex names = chunk.levels(0);
    int[][] rows = chunk.rowsBy(0, names.size(), group -> group);
    return IntStream.range(0, rows.length)
        .mapToObj(
            group ->
                fit(
                    names.name(group),
                    rows[group].length,
                    () -> new TaskRows(chunk.only(rows[group]), this)))
        .toList();
  }

  /** Whatever is wrong with a group's rows is its verdict, and spoils no other. */
  public GroupFit fit(String name, long count, Supplier<GroupRows> rows) {
    try {
      return fit(name, rows.get());
    } catch (BadInputException | ArithmeticException refusal) {
      double[] none = new double[0];
      return new GroupFit(
          name,
          count,
          null,
          Double.NaN,
          Double.NaN,
          List.of(Finding.of(String.valueOf(refusal.getMessage()))),
          none,
          none,
          List.of());
    }
  }

  private GroupFit fit(String name, GroupRows rows) {
    DataSummary own = rows.summary();
    if (family.labels() == Labels.BINARY && own.labelMin() == own.labelMax()) {
      throw new BadInputException("All of its rows are of one class.");
    }
    double ridge =
        family.loss().orElse(null) instanceof Squared
            ? l2 * labelSpread / spread(own, scaling)
            : l2;
    PenaltySpec penalty = new PenaltySpec(l1, ridge, scaling, factors, prior).withBlocks(blocks);
    ModelSpec asked = new ModelSpec(family, intercept, penalty, bounds, null);
    ModelSpec model =
        errors == null
            ? asked
            : new ModelSpec(
                family,
                intercept,
                penalty,
                bounds.zeroAt(rows.analyse(analyst -> analyst.redundant(asked))),
                null);
    SolverOptions options = new SolverOptions(Options.NONE, tolerance, settledGap, maxPasses);
    LinearFit fit =
        rows.fit(
            model,
            errors == null ? options : options.withTolerance(Math.min(tolerance, REFINED)),
            Monitor.NONE);
    if (errors != null && fit.outcome().stopReason() == StopReason.STALLED) {
      fit = rows.fit(model, options, Monitor.NONE);
    }
    List<Finding> findings = new ArrayList<>(fit.findings());
    Estimates found =
        errors == null || !fit.outcome().stopReason().converged()
            ? null
            : estimates(rows, model, fit, errors, findings);
    Coefficients fitted = fit.coefficients();
    IntStream all = IntStream.rangeClosed(0, width);
    int[] reported = IntStream.rangeClosed(0, errors == null ? -1 : width).toArray();
    return new GroupFit(
        name,
        own.rows(),
        fit.outcome().stopReason(),
        fit.outcome().last().objective(),
        fit.outcome().last().gap(),
        findings,
        all.mapToDouble(j -> (j == width ? fitted.intercepts()[0] : fitted.get(0, j)) + 0.0)
            .toArray(),
        Arrays.stream(reported)
            .mapToDouble(j -> found == null ? Double.NaN : Math.sqrt(found.covariance(j, j)))
            .toArray(),
        Arrays.stream(reported)
            .mapToObj(j -> found == null ? new Tails(Double.POSITIVE_INFINITY, 1) : found.tails(j))
            .toList());
  }

  /** A group without errors keeps its model, and gains a finding that says why. */
  private @Nullable Estimates estimates(
      GroupRows rows, ModelSpec model, LinearFit fit, ErrorKind kind, List<Finding> findings) {
    ErrorRequest request =
        new ErrorRequest(
            SmoothFit.chosen(model, fit.entities().figures()),
            bounds,
            Likelihood.of(family).orElseThrow().at(fit.coefficients()),
            kind);
    try {
      return rows.analyse(
          analyst -> analyst.analyse(request, fit.coefficients(), fit.outcome().stopReason()));
    } catch (BadInputException refusal) {
      findings.add(Finding.of(String.valueOf(refusal.getMessage())));
      return null;
    }
  }

  /** A group's rows in the task that fits them. */
  private static final class TaskRows implements GroupRows {
    private final RowChunk chunk;
    private final ColumnStatistics table;
    private final HeldBlocks data;

    TaskRows(RowChunk chunk, GroupTrainer model) {
      this.chunk = chunk;
      PartitionReader reader = new PartitionReader(model.family.labels());
      IntStream.range(0, chunk.rows()).forEach(row -> chunk.read(row, model.width, reader));
      table =
          new ColumnStatistics(reader.finish(), model.intercept && model.bounds.interceptsFree());
      data = new HeldBlocks(reader.blocks().stream().map(table.renumbering()::apply).toList());
    }

    @Override
    public DataSummary summary() {
      return table.summary();
    }

    @Override
    public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
      return new LinearTrainer(table, data).fit(model, options, monitor);
    }

    @Override
    public <R> R analyse(Function<Analyst, R> work) {
      Clustering clustering = new Clustering(chunk.clusters(0).length, this::byCluster);
      return work.apply(
          new Analyst(table, sweep -> sweep.run(0, data.blocks()), clustering, Absorbed.NONE));
    }

    private ClusterScores.ClusterSums byCluster(FittedModel fit, int ways) {
      ClusterScores scores = new ClusterScores(fit, 1);
      long[] keys =
          IntStream.range(0, chunk.rows())
              .mapToLong(row -> Clustering.key(chunk.clusters(row), ways))
              .toArray();
      ClusterScores.Gatherer gatherer = scores.new Gatherer();
      scores
          .scatter(data.blocks().iterator(), keys)
          .forEachRemaining(run -> gatherer.add(0, run.get(0)));
      return scores.read(gatherer.finish());
    }
  }
}
