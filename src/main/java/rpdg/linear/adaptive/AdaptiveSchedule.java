package rpdg.linear.adaptive;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rpdg.linear.metric.ErrorEstimate;
import rpdg.linear.metric.SecantMetric;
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
 * one anchor to the next: it refreshes the metric if that pays, takes the full step and any sampled
 * ones, keeps the result only if the objective fell, and learns from it.
 */
public final class AdaptiveSchedule implements Schedule {
  /** PDG's first iteration for L = 1, which is what the metric is built to give. */
  private static final Steps FULL_STEP = new Steps.Constant(0, 1, 0);

  private final LinearSum sum;
  private final Penalty penalty;
  private final StoppingRule rule;
  private final long seed;
  private final Certificate certificate;
  private final ProofPolicy proofs = new ProofPolicy();
  private final ErrorEstimate estimate = new ErrorEstimate();
  private final StallDetector stall = new StallDetector();
  private final MetricPolicy metrics;
  private final SampledSteps sampled;
  private final LineSearch lineSearch;
  private final Smoothing smoothing;

  private @Nullable Point current;
  private double expectedGap = Double.NaN;
  private int stages;

  public AdaptiveSchedule(LinearSum sum, SolverOptions options, StoppingRule rule) {
    this.sum = sum;
    this.penalty = sum.penalty();
    this.rule = rule;
    this.seed = options.seed();
    this.certificate = new Certificate(sum);
    this.metrics = new MetricPolicy(sum);
    this.lineSearch = new LineSearch(sum);
    this.sampled = new SampledSteps(sum, options.sampling());
    this.smoothing = new Smoothing(sum);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    double[][] starts = Starts.of(sum.coordinates(), resumed);
    boolean warm = starts.length > 1;
    if (warm) {
      metrics.startWarm();
      sampled.startWarm();
    }
    smoothing.start(warm, metrics.blockSize());
    return moveTo(sum.firstFinite(starts), Double.POSITIVE_INFINITY, 0, budget);
  }

  @Override
  public double leastPasses() {
    return 1 + metrics.passesToRefresh(current());
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    Point point = current();
    if (stall.stalled()) {
      return Optional.empty();
    }
    long stageSeed = seed * 1_000_003 + stages++;
    if (smoothing.mustBegin(point)) {
      return Optional.of(lessSmoothing(point, budget));
    }
    SecantMetric metric = metrics.refresh(point, stageSeed);
    ProxMapping prox = (gradient, x, eta) -> metric.prox(gradient, x, eta, x);
    double[] full = new Pdg(sum, prox, FULL_STEP, point.x(), point.gradient()).step();
    double descent = point.descent(full, penalty);

    double allowed = rule.allowed(point.objective());
    double error = estimate.of(point, descent, metrics.complete());
    if (!certificate.exists() && error <= allowed) {
      return Optional.of(point.candidate().withEstimate(error));
    }
    if (Smoothing.limits(point, expectedGap, descent, allowed)) {
      return Optional.of(lessSmoothing(point, budget));
    }

    double before = sum.work().passes();
    Optional<LineSearch.Step> step =
        sampled
            .attempt(point, metric, descent, metrics.buildCost(), stageSeed, budget)
            .or(() -> lineSearch.search(point, full, budget));
    if (step.isEmpty()) {
      return standstill(point, descent, budget);
    }
    metrics.learn(point, step.get(), descent, sum.work().passes() - before);
    return Optional.of(moveTo(step.get().point(), step.get().decrease(), descent, budget));
  }

  /** No step lowered the objective. A new metric gets one try before the fit gives up. */
  private Optional<Candidate> standstill(Point point, double descent, Budget budget) {
    double error = ErrorEstimate.atStandstill(point, descent);
    if (!certificate.exists() && error <= rule.allowed(point.objective())) {
      return Optional.of(point.candidate().withEstimate(error));
    }
    return budget.allows(1) && metrics.retry() ? Optional.of(point.candidate()) : Optional.empty();
  }

  private Candidate lessSmoothing(Point point, Budget budget) {
    metrics.lossChanged(smoothing.advance(point));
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
      proofs.proved(gap(objective), expectedGap);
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
    state.put("adaptive", stages, expectedGap);
    current().save(state, "anchor");
    smoothing.save(state);
    certificate.save(state);
    proofs.save(state);
    estimate.save(state);
    stall.save(state);
    metrics.save(state);
    sampled.save(state);
  }

  @Override
  public void restore(State state) {
    stages = (int) state.array("adaptive")[0];
    expectedGap = state.array("adaptive")[1];
    current = Point.restore(state, "anchor", penalty);
    smoothing.restore(state);
    certificate.restore(state);
    proofs.restore(state);
    estimate.restore(state);
    stall.restore(state);
    metrics.restore(state);
    sampled.restore(state);
  }
}
