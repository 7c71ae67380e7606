package rpdg.linear.adaptive;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.linear.metric.BlockMetrics;
import rpdg.linear.metric.CurvaturePlan;
import rpdg.linear.metric.Damping;
import rpdg.linear.metric.ErrorEstimate;
import rpdg.linear.metric.LocalModel;
import rpdg.linear.metric.MetricSource;
import rpdg.linear.model.Certificate;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.problem.ProxMapping;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Pdg;
import rpdg.solver.Schedule;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.Steps;
import rpdg.solver.StoppingRule;

/**
 * The default schedule, for RPDG and for PDG, which is the case of one component. A stage goes from
 * one anchor to the next: it refreshes the metric if that pays, takes the full step, keeps the
 * result only if the objective fell, and learns from it. On tall data a {@link SampledStart} comes
 * first.
 */
public final class AdaptiveSchedule implements Schedule {
  /** PDG's first iteration for L = 1, which is what the metric is built to give. */
  private static final Steps FULL_STEP = new Steps.Constant(0, 1, 0);

  /**
   * The most passes that a sampled start and its anchor take, and those of a start in its place.
   */
  private static final int OPENING_PASSES = 7;

  private final LinearSum sum;
  private final Penalty penalty;
  private final StoppingRule rule;
  private final long seed;
  private final Certificate certificate;
  private final ProofPolicy proofs = new ProofPolicy();
  private final ErrorEstimate estimate = new ErrorEstimate();
  private final StallDetector stall = new StallDetector();
  private final Damping damping = new Damping();
  private final MetricSource metrics;
  private final int partitionsPerStep;
  private final LineSearch lineSearch;
  private final Smoothing smoothing;

  private @Nullable Point current;
  private double expectedGap = Double.NaN;
  private OptionalDouble coldObjective = OptionalDouble.empty();
  private int stages;

  /** Whether the last stage took a step. */
  private boolean stepped;

  public AdaptiveSchedule(
      LinearSum sum, MetricSource metrics, SolverOptions options, StoppingRule rule) {
    this.sum = sum;
    this.penalty = sum.penalty();
    this.rule = rule;
    this.seed = options.seed();
    this.certificate = new Certificate(sum);
    this.metrics = metrics;
    this.lineSearch = new LineSearch(sum);
    this.partitionsPerStep = options.partitionsPerStep();
    this.smoothing = new Smoothing(sum);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    double[][] starts = Starts.of(sum.coordinates(), resumed);
    boolean warm = starts.length > 1;
    if (warm) {
      damping.startWarm();
    }
    smoothing.start(warm, CurvaturePlan.usual(sum).size());
    if (LinkStart.needed(sum.family())) {
      return moveTo(new LinkStart(sum, budget).find(starts), Double.POSITIVE_INFINITY, 0, budget);
    }
    Optional<Point> opened =
        metrics instanceof BlockMetrics blocks && budget.passesLeft() >= OPENING_PASSES
            ? open(starts[0], warm, blocks)
            : Optional.empty();
    Point first = opened.orElseGet(() -> sum.firstFinite(starts));
    return moveTo(first, Double.POSITIVE_INFINITY, 0, budget);
  }

  /** Takes the sampled start if it pays, and reads the first anchor and its metric together. */
  private Optional<Point> open(double[] start, boolean warm, BlockMetrics blocks) {
    CurvaturePlan plan = blocks.plan();
    if (!plan.coversAll()) {
      return Optional.empty();
    }
    if (!warm && SampledStart.pays(sum, plan, start)) {
      SampledStart.Result sampled = new SampledStart(sum, plan, start, seed).run(partitionsPerStep);
      LocalModel model = LocalModel.ofAll(sum, plan, sampled.x(), 0, seed);
      if (Point.at(model.anchor(), penalty).objective() < sampled.coldObjective()) {
        coldObjective = OptionalDouble.of(sampled.coldObjective());
        damping.startWarm();
        return adopt(model, blocks);
      }
    }
    return adopt(LocalModel.ofAll(sum, plan, start, damping.caution(), seed), blocks);
  }

  private Optional<Point> adopt(LocalModel model, BlockMetrics blocks) {
    Optional<Point> point = Optional.of(Point.at(model.anchor(), penalty)).filter(Point::finite);
    point.ifPresent(at -> blocks.adopt(at.x(), model.curvature(), damping));
    return point;
  }

  @Override
  public OptionalDouble objectiveBeforeStart() {
    return coldObjective;
  }

  @Override
  public double leastPasses() {
    return 1 + metrics.passes(current(), damping);
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    Point point = current();
    if (stall.stalled()
        || certificate.blurred(point.objective(), expectedGap, rule.allowed(point.objective()))) {
      return Optional.empty();
    }
    long stageSeed = seed * 1_000_003 + stages++;
    double allowed = rule.allowed(point.objective());
    if (smoothing.mustBegin(point) || Smoothing.limits(point, expectedGap * 2 / 3, allowed)) {
      return Optional.of(lessSmoothing(point, budget));
    }
    ProxMapping prox = metrics.at(point, damping, stageSeed);
    double[] full = new Pdg(sum, prox, FULL_STEP, point.x(), point.gradient()).step();
    double descent = point.descent(full, penalty);

    double error = estimate.of(point, descent, metrics.complete());
    if (!certificate.exists() && error <= allowed) {
      return Optional.of(point.candidate().withEstimate(error));
    }
    // Where no gap exists, only a vanishing step shows that the smoothed problem is solved.
    if (Smoothing.limits(point, 1e6 * descent, allowed)) {
      return Optional.of(lessSmoothing(point, budget));
    }

    return step(point, full, budget)
        .map(step -> moveTo(step.point(), step.decrease(), descent, budget))
        .or(() -> standstill(point, descent, budget));
  }

  /** Takes the full step, at a length that lowers the objective, and learns from the result. */
  private Optional<LineSearch.Step> step(Point point, double[] full, Budget budget) {
    double before = sum.work().passes();
    Optional<LineSearch.Step> step = lineSearch.search(point, full, metrics.dearSteps(), budget);
    if (step.isPresent()) {
      metrics.learn(point, step.get().point(), sum.work().passes() - before);
      damping.record(step.get().length());
      stepped = true;
    }
    return step;
  }

  /** No step lowered the objective. A new metric gets one try before the fit gives up. */
  private Optional<Candidate> standstill(Point point, double descent, Budget budget) {
    double error = ErrorEstimate.atStandstill(point, descent);
    if (!certificate.exists() && error <= rule.allowed(point.objective())) {
      return Optional.of(point.candidate().withEstimate(error));
    }
    boolean hopeless = metrics.fresh() && !stepped;
    stepped = false;
    metrics.invalidate();
    return budget.allows(1) && !hopeless ? Optional.of(point.candidate()) : Optional.empty();
  }

  private Candidate lessSmoothing(Point point, Budget budget) {
    if (smoothing.advance(point)) {
      metrics.invalidate();
    }
    stepped = false;
    return moveTo(sum.point(point.x()), Double.POSITIVE_INFINITY, 0, budget);
  }

  /** Makes a point the current one, and gathers the evidence about it. */
  private Candidate moveTo(Point point, double decrease, double descent, Budget budget) {
    current = point;
    estimate.record(decrease);
    if (certificate.exists()) {
      certificate.observe(point);
      expectedGap = certificate.expectedGap(point);
      if (proofs.due(gap(point.objective()), expectedGap, rule.allowed(point.objective()))) {
        prove(budget);
      }
    }
    double residual = certificate.exists() ? expectedGap : descent > 0 ? descent : Double.NaN;
    stall.record(decrease / point.objective(), residual);
    return point.candidate();
  }

  private void prove(Budget budget) {
    double objective = current().objective();
    if (budget.passesLeft() >= 1 && proofs.gains(gap(objective), expectedGap)) {
      certificate.prove(current());
      proofs.proved();
    }
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    prove(budget);
    return Optional.empty();
  }

  @Override
  public double gap(double objective) {
    return certificate.gap(objective);
  }

  private Point current() {
    return Objects.requireNonNull(current);
  }

  @Override
  public void save(State state) {
    state.put("adaptive", stages, expectedGap, stepped ? 1 : 0);
    damping.save(state);
    lineSearch.save(state);
    current().save(state, "anchor");
    smoothing.save(state);
    certificate.save(state);
    proofs.save(state);
    estimate.save(state);
    stall.save(state);
    metrics.save(state);
  }

  @Override
  public void restore(State state) {
    stages = (int) state.array("adaptive")[0];
    expectedGap = state.array("adaptive")[1];
    stepped = state.array("adaptive")[2] == 1;
    damping.restore(state);
    lineSearch.restore(state);
    current = Point.restore(state, "anchor", penalty);
    smoothing.restore(state);
    certificate.restore(state);
    proofs.restore(state);
    estimate.restore(state);
    stall.restore(state);
    metrics.restore(state);
  }
}
