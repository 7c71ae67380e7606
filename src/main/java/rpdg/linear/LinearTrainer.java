package rpdg.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import rpdg.data.ColumnStatistics;
import rpdg.data.GatheredRows;
import rpdg.data.Partitions;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.adaptive.AdaptiveSchedule;
import rpdg.linear.adaptive.AdaptiveSchedule.Purpose;
import rpdg.linear.exact.VerifiedSchedule;
import rpdg.linear.gathered.GatheredCurvature;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.MemoryPlan;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.paper.PaperSchedule;
import rpdg.linear.smooth.SmoothFit;
import rpdg.linear.smooth.SmoothnessSearch;
import rpdg.linear.smooth.SmoothnessSearch.ChosenSmoothness;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Driver;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.Schedule;
import rpdg.solver.Snapshots;
import rpdg.solver.SolverOptions;
import rpdg.solver.StoppingRule;
import rpdg.solver.Work;

/** Fits linear models to partitions of blocks, wherever those are held. */
public final class LinearTrainer {
  /** The paper's schedule gets at least this many partitions. */
  public static final int LEAST_COMPONENTS = 8;

  /** The least that a tolerance is tightened to, for a loss that is not convex. */
  private static final double SCORING_TOLERANCE = 1e-12;

  /** An L1 term that holds every coefficient at 0. */
  private static final double ZEROING = 1e100;

  private final ColumnStatistics table;
  private final Partitions data;
  private final GatheredRows gathered;

  public LinearTrainer(ColumnStatistics table, Partitions data) {
    this.table = table;
    this.data = data;
    this.gathered = new GatheredRows(table, data);
  }

  public ColumnStatistics table() {
    return table;
  }

  public Partitions data() {
    return data;
  }

  /** Estimates the strengths of the model's smooths, if it has any, and fits it under those. */
  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    requireMemory(model);
    Work work = monitor.work();
    if (model.penalty().estimated().isEmpty()) {
      return fit(model, options, monitor, work, Purpose.WHOLE);
    }
    ChosenSmoothness found = smoothness(model, options, work);
    LinearFit fit =
        fit(found.model(), options, monitor, work, found.reached() ? Purpose.PROOF : Purpose.WHOLE)
            .with(
                new EntityFit(
                    List.of(), List.of(), Map.of(SmoothFit.KEY, found.smooths()), List.of()));
    if (found.settled() || !fit.outcome().stopReason().converged()) {
      return fit;
    }
    Finding unsettled =
        Finding.of(
            "The estimate of the smooths' strengths did not settle. The fit is the best for the last ones that were tried.");
    return fit.withFindings(Stream.concat(fit.findings().stream(), Stream.of(unsettled)).toList());
  }

  private LinearFit fit(
      ModelSpec model, SolverOptions options, Monitor monitor, Work work, Purpose purpose) {
    Coordinates coordinates = new Coordinates(table, model);
    try (LinearSum sum = new LinearSum(coordinates, data, components(options), work)) {
      Solved solved = minimise(sum, options, monitor, purpose);
      List<Finding> findings = new ArrayList<>(constantColumns(model));
      findings.addAll(solved.findings);
      if (!model.family().convex()) {
        findings.add(notConvex(model));
      }
      return new LinearFit(
          model(sum, solved.minimum), solved.minimum.outcome(), List.copyOf(findings));
    }
  }

  private static Coefficients model(LinearSum sum, Minimum minimum) {
    Coefficients found = sum.coordinates().uncentred().toModel(minimum.x());
    return sum.family().estimable().map(loss -> found.withScale(loss.parameter())).orElse(found);
  }

  private ChosenSmoothness smoothness(ModelSpec model, SolverOptions options, Work work) {
    if (options.schedule() == SolverOptions.ScheduleKind.PAPER) {
      throw new BadInputException(
          "The paper's schedule fits no smooths. Use the adaptive one, or bs().");
    }
    return new SmoothnessSearch(
            table, data, model, work, (at, tolerance) -> roughFit(at, tolerance, options, work))
        .run(options.maxPasses());
  }

  private Coefficients roughFit(
      ModelSpec model, double tolerance, SolverOptions options, Work work) {

    try (LinearSum sum =
        new LinearSum(new Coordinates(table, model), data, components(options), work)) {
      StoppingRule rule = stoppingRule(sum, tolerance);
      Schedule schedule =
          new AdaptiveSchedule(sum, null, options.withTolerance(tolerance), rule, Purpose.ROUGH);
      return model(
          sum,
          new Driver(
                  rule,
                  work,
                  options.maxPasses() - SmoothnessSearch.KEPT_PASSES,
                  Monitor.NONE,
                  Snapshots.NONE)
              .minimise(schedule));
    }
  }

  private void requireMemory(ModelSpec model) {
    long dimension = (table.columns().length + 1L) * model.family().outputs();
    new MemoryPlan(data.heap(), dimension, model.penalty().l1() == 0).require();
  }

  /** The point is uncentred. */
  private record Solved(Minimum minimum, List<Finding> findings) {}

  private Solved minimise(LinearSum sum, SolverOptions options, Monitor monitor, Purpose purpose) {
    StoppingRule rule = stoppingRule(sum, options.tolerance());
    boolean gather =
        options.schedule() == SolverOptions.ScheduleKind.ADAPTIVE
            && GatheredCurvature.suit(sum, Math.min(data.driverBytes(), sum.memory().spareBytes()));
    Snapshots snapshots = new LinearSnapshots(sum, data, gather, options, monitor);
    Driver driver = new Driver(rule, sum.work(), options.maxPasses(), monitor, snapshots);
    VerifiedSchedule schedule =
        options.schedule() == SolverOptions.ScheduleKind.PAPER
            ? new PaperSchedule(sum, options, rule, monitor)
            : new AdaptiveSchedule(sum, gather ? gathered : null, options, rule, purpose);
    Minimum minimum = driver.minimise(schedule);
    return new Solved(minimum, schedule.findings(minimum));
  }

  private static StoppingRule stoppingRule(LinearSum sum, double tolerance) {
    Labels labels = sum.family().labels();
    double typical = sum.scales().typicalLoss();
    boolean mayBeSeparable =
        labels.ofClasses()
            || (labels == Labels.NON_NEGATIVE
                && sum.coordinates().columns().summary().labelMax() == 0);
    // A row on the wrong side would cost more than half of its share of the weight.
    ReadStatistics rows = sum.coordinates().columns().totals();
    double separable = Math.min(tolerance, rows.leastWeight() / rows.weight() / 2);
    // Residuals ten digits below the labels' spread, which most losses square.
    double exactFit = (sum.family().piecewiseLinear() ? 1e-10 : 1e-20) * typical;
    double ceiling = sum.scales().labels().ceiling(sum.coordinates());
    // Scoring does not double a model's digits in its last step, as Newton's method does.
    double squared = Math.min(tolerance, Math.max(tolerance * tolerance, SCORING_TOLERANCE));
    return new StoppingRule(
        sum.family().convex() ? tolerance : squared,
        0,
        mayBeSeparable ? separable : Double.NEGATIVE_INFINITY,
        exactFit,
        sum.penalty().ridge().constant(),
        ceiling);
  }

  private int components(SolverOptions options) {
    if (options.method() == SolverOptions.Method.PDG) {
      return 1;
    }
    if (options.schedule() == SolverOptions.ScheduleKind.ADAPTIVE) {
      return data.hands();
    }
    return (data.count() - 1) / Math.max(1, options.partitionsPerStep()) + 1;
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options, Monitor monitor) {
    requireMemory(model);
    Work work = monitor.work();
    PenaltySpec given = model.penalty();
    if (!given.estimated().isEmpty()) {
      PenaltySpec zeroing = new PenaltySpec(ZEROING, 0, given.scaling(), given.factors(), null);
      ModelSpec smooths = model.with(zeroing.withBlocks(given.blocks())).from(null);
      given = given.withBlocks(smoothness(smooths, options, work).model().penalty().blocks());
    }
    PenaltySpec unit =
        new PenaltySpec(1, 0, given.scaling(), given.factors(), null).withBlocks(given.blocks());
    Coordinates coordinates =
        new Coordinates(
            table, new ModelSpec(model.family(), model.intercept(), unit, model.bounds(), null));
    ElasticNet net = coordinates.net();
    double[] lower = net.lower().clone();
    double[] upper = net.upper().clone();
    for (int j = 0; j < lower.length; j++) {
      if (net.l1()[j] > 0) {
        double held = net.clamp(j, 0);
        net.lower()[j] = held;
        net.upper()[j] = held;
      }
    }
    // The gradient is only as exact as the square root of the objective's error.
    double tolerance = model.family().kinked().isPresent() ? options.tolerance() / 100 : 1e-13;
    SolverOptions tight =
        SolverOptions.of(SolverOptions.Method.PDG, tolerance)
            .withMaxPasses(Math.max(0, options.maxPasses() - 1));
    double[] gradient;
    try (LinearSum sum = new LinearSum(coordinates, data, 1, work)) {
      gradient =
          sum.lossAt(
                  coordinates.fromUncentred(
                      minimise(sum, tight, monitor, Purpose.WHOLE).minimum.x()))
              .gradient();
    }
    double[] pull = new double[lower.length];
    Arrays.setAll(pull, j -> (gradient[j] > 0 ? lower[j] < 0 : upper[j] > 0) ? -gradient[j] : 0);
    Penalty penalty = given.form().factory().make(net, coordinates.layout(), table.columns());
    return penalty.dualNorm(pull) * (1 + 1e-6);
  }

  private static Finding notConvex(ModelSpec model) {
    return Finding.of(
        "The deviance of "
            + model.family().loss().flatMap(Loss::glm).orElseThrow().describe()
            + " is not convex, so there is no proof: the fit looks for a local optimum, and a"
            + " better one may lie elsewhere.");
  }

  private List<Finding> constantColumns(ModelSpec model) {
    List<Integer> constants =
        Arrays.stream(table.constants()).map(ColumnStatistics.ConstantColumn::column).toList();
    String text =
        "A constant column is not fitted and cannot stand in for the intercept: %s. Fit an intercept instead.";
    return model.intercept() || constants.isEmpty()
        ? List.of()
        : List.of(new Finding(text, constants));
  }
}
