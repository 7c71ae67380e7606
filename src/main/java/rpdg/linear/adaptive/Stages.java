package rpdg.linear.adaptive;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import rpdg.linalg.Vectors;
import rpdg.linear.adaptive.Safeguard.Kept;
import rpdg.linear.metric.SecantMetric;
import rpdg.linear.model.Anchor;
import rpdg.problem.BadInputException;
import rpdg.problem.ProxMapping;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Pdg;
import rpdg.solver.Progress;
import rpdg.solver.Snapshot;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.Steps;
import rpdg.solver.StopReason;
import rpdg.solver.Trace;

/**
 * The loop of the adaptive schedule, for RPDG and for PDG, which is the case of one component. A
 * stage goes from one anchor to the next: it refreshes the metric if that pays, takes the full step
 * and any sampled ones, keeps the result only if the objective fell, and learns from it.
 */
public final class Stages {
  /** PDG's first iteration for L = 1, which is what the geometry is built to give. */
  private static final Steps FULL_STEP = new Steps.Constant(0, 1, 0);

  /** The nanoseconds that a multiplication on the driver is reckoned at. */
  private static final double MULTIPLICATION = 0.3;

  /** The nanoseconds for each coefficient that go to making and reading a step's vectors. */
  private static final double BOOKKEEPING = 60;

  private static final int STAGES_A_BUILD = 5;

  /** A full step typically lowers the objective by this share of its descent. */
  private static final double USUAL_GAIN = 0.6;

  private final StagedProblem problem;
  private final ElasticNet regulariser;
  private final SolverOptions options;
  private final Monitor monitor;
  private final Judge judge;
  private final MetricKeeper metric;
  private final SampledSteps sampled;
  private final StepAllowance allowance;
  private final Safeguard safeguard;
  private final Smoothing smoothing;
  private final Trace trace = new Trace();

  private int stage;
  private double lastDescent;

  private Stages(
      StagedProblem problem,
      ElasticNet regulariser,
      SolverOptions options,
      Monitor monitor,
      boolean warm) {
    this.problem = problem;
    this.regulariser = regulariser;
    this.options = options;
    this.monitor = monitor;
    this.judge = new Judge(problem, regulariser, options.tolerance());
    this.metric = new MetricKeeper(problem, regulariser, warm);
    this.sampled = new SampledSteps(problem, regulariser, options.sampling());
    this.allowance = new StepAllowance(problem.count(), regulariser.dimension(), warm);
    this.smoothing = new Smoothing(problem);
    this.safeguard = new Safeguard(problem, regulariser);
  }

  /**
   * Minimises the problem's loss plus the regulariser.
   *
   * @param starts a feasible point, or a warm start and then a point for when that overflows
   * @param identity what a checkpoint must match
   */
  public static Minimum minimise(
      StagedProblem problem,
      ElasticNet regulariser,
      SolverOptions options,
      Monitor monitor,
      Map<String, String> identity,
      double[]... starts) {
    Stages stages = new Stages(problem, regulariser, options, monitor, starts.length > 1);
    Optional<Snapshot> saved = monitor.resume(identity);
    Point start =
        saved.isPresent() ? stages.restore(new State(saved.get().state())) : stages.begin(starts);
    return stages.run(start, identity, saved.isPresent());
  }

  private Point begin(double[][] starts) {
    for (double[] x : starts) {
      Point point = Point.at(problem.anchor(x), regulariser);
      if (Double.isFinite(point.objective() + Vectors.dot(point.gradient(), point.gradient()))) {
        judge.observe(point, Double.POSITIVE_INFINITY);
        return point;
      }
    }
    throw new BadInputException(
        "The loss overflows at the starting point; the offsets or bounds are too large for it");
  }

  private Minimum run(Point start, Map<String, String> identity, boolean resumed) {
    Point point = start;
    Optional<StopReason> stop;
    while (true) {
      stop = judge.verdict(point, affordable(1));
      monitor.progress(record(point));
      if (stop.isPresent()) {
        break;
      }
      boolean rebuild = metric.due(point.x());
      if (!affordable(1 + (rebuild ? problem.costs().curvaturePasses() : 0))) {
        stop = Optional.of(StopReason.MAX_PASSES);
      } else if (monitor.outOfTime()) {
        stop = Optional.of(StopReason.TIME_BUDGET);
      }
      Point current = point;
      monitor.checkpoint(stage, stop.isPresent(), () -> new Snapshot(identity, save(current)));
      if (stop.isPresent()) {
        break;
      }
      Result result = advance(point, rebuild);
      if (result.stop.isPresent()) {
        stop = result.stop;
        break;
      }
      point = result.point;
      stage++;
    }
    if (!stop.get().converged() && affordable(1)) {
      judge.prove(point);
      boolean proven = judge.gap(point) <= options.tolerance() * point.objective();
      stop = proven ? Optional.of(StopReason.GAP) : stop;
    }
    record(point);
    return new Minimum(point.x(), new Outcome(stop.get(), trace.rows(), resumed));
  }

  /** The next anchor, or the reason why there is none. */
  private record Result(Point point, Optional<StopReason> stop) {}

  private Result advance(Point point, boolean rebuild) {
    if (smoothing.mustBegin(point)) {
      return new Result(nextLevel(point), Optional.empty());
    }
    long seed = options.seed() * 1_000_003 + stage;
    SecantMetric geometry = metric.geometry(point.anchor(), rebuild, seed);
    ProxMapping prox = (gradient, x, eta) -> geometry.prox(gradient, x, eta, x);
    double[] full = new Pdg(problem, prox, FULL_STEP, point.x(), point.gradient()).step();
    double descent = point.descent(full, regulariser);
    if (judge.looksSolved(point, Math.abs(descent), metric.complete())) {
      return new Result(point, Optional.of(StopReason.ESTIMATE));
    }
    if (judge.smoothingLimits(point, descent)) {
      return new Result(nextLevel(point), Optional.empty());
    }

    double proxCost = MULTIPLICATION * metric.stepCost();
    double stageCost = problem.costs().anchor() + proxCost;
    double bookkeeping = BOOKKEEPING * regulariser.dimension();
    double stepCost = problem.costs().step() + proxCost + bookkeeping;
    double spare = options.maxPasses() - problem.passes() - 2;
    // A stage that sampled steps save also saves its share of the builds.
    double fullCost = stageCost + bookkeeping + problem.costs().curvature() / STAGES_A_BUILD;
    int steps = allowance.next(fullCost, stepCost);
    steps = (int) Math.max(0, Math.min(steps, spare * problem.count()));
    Optional<Kept> kept = Optional.empty();
    if (steps > 0) {
      kept = safeguard.attempt(point, sampled.run(point, geometry, steps, seed), descent / 20);
      sampled.record(kept.isPresent());
    }
    double advantage = kept.map(k -> k.decrease() / (USUAL_GAIN * descent)).orElse(0.0);
    allowance.earn(stageCost + bookkeeping);
    allowance.record(steps, fullCost, stepCost, advantage);

    double before = problem.passes();
    kept = kept.or(() -> safeguard.search(point, full, options.maxPasses()));
    if (kept.isEmpty()) {
      return standstill(point, descent, rebuild);
    }
    Point next = kept.get().point();
    double cost = Math.max(1, problem.passes() - before) * stageCost + steps * stepCost;
    metric.record(cost, kept.get().length(), lastDescent / descent);
    lastDescent = descent;
    geometry.learn(
        Vectors.minus(next.x(), point.x()), Vectors.minus(next.gradient(), point.gradient()));
    judge.observe(next, kept.get().decrease());
    return new Result(next, Optional.empty());
  }

  /** No step lowered the objective. A new metric gets one try before the fit gives up. */
  private Result standstill(Point point, double descent, boolean rebuilt) {
    if (judge.solvedAtStandstill(point, descent)) {
      return new Result(point, Optional.of(StopReason.ESTIMATE));
    }
    if (!affordable(1)) {
      return new Result(point, Optional.of(StopReason.MAX_PASSES));
    }
    boolean hopeless = rebuilt && lastDescent == 0;
    lastDescent = 0;
    metric.invalidate();
    return new Result(point, hopeless ? Optional.of(StopReason.STALLED) : Optional.empty());
  }

  private Point nextLevel(Point point) {
    if (smoothing.advance(point)) {
      metric.invalidate();
    }
    lastDescent = 0;
    Point next = Point.at(problem.anchor(point.x()), regulariser);
    judge.observe(next, Double.POSITIVE_INFINITY);
    return next;
  }

  private boolean affordable(double passes) {
    return problem.passes() + passes <= options.maxPasses();
  }

  private Progress record(Point point) {
    return trace.record(
        stage,
        problem.passes(),
        problem.jobs(),
        sampled.taken(),
        point.objective(),
        judge.gap(point));
  }

  private Map<String, double[]> save(Point point) {
    State state = new State(new LinkedHashMap<>());
    state.put("stages", stage, lastDescent, problem.passes(), (double) problem.jobs());
    state.put("anchor.x", point.x());
    state.put("anchor.gradient", point.anchor().gradient());
    state.put("anchor.sums", point.anchor().sums());
    smoothing.save(state);
    judge.save(state);
    metric.save(state);
    sampled.save(state);
    allowance.save(state);
    trace.save(state);
    return state.entries();
  }

  private Point restore(State state) {
    double[] values = state.array("stages");
    stage = (int) values[0];
    lastDescent = values[1];
    problem.restoreCounts(values[2], (long) values[3]);
    smoothing.restore(state);
    judge.restore(state);
    metric.restore(state);
    sampled.restore(state);
    allowance.restore(state);
    trace.restore(state);
    return Point.at(
        new Anchor(
            state.array("anchor.x"), state.array("anchor.gradient"), state.array("anchor.sums")),
        regulariser);
  }
}
