package rpdg.linear.exact;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.linear.model.Certificate;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Schedule;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * Brings the proof of the {@link ExactStages}, which know only the elastic net, to any other
 * penalty. Once a schedule has done all that it can, they solve the problem under the penalty's
 * {@linkplain Penalty#tangent tangent}, whose optimum is a lower bound.
 */
public final class TangentSchedule implements Schedule {
  /** A tangent is only as exact as its point, so a fit without a gap of its own goes this far. */
  private static final double FINEST = 1e-15;

  private final LinearSum sum;
  private final StoppingRule rule;
  private final Schedule inner;

  private Candidate latest = new Candidate(new double[0], Double.POSITIVE_INFINITY);
  private boolean checked;
  private ExactStages.@Nullable Assessment proof;

  /** Takes what makes the schedule, from the rule that it is to follow. */
  public TangentSchedule(
      LinearSum sum, StoppingRule rule, Function<StoppingRule, Schedule> schedule) {
    this.sum = sum;
    this.rule = rule;
    StoppingRule innerRule =
        new Certificate(sum).exists() ? rule : rule.tighter(Math.max(1, rule.relative() / FINEST));
    this.inner = schedule.apply(innerRule);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    latest = inner.start(resumed, budget);
    return latest;
  }

  @Override
  public OptionalDouble objectiveBeforeStart() {
    return inner.objectiveBeforeStart();
  }

  @Override
  public double leastPasses() {
    return checked ? 0 : inner.leastPasses();
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    if (checked) {
      return Optional.empty();
    }
    Optional<Candidate> next = inner.advance(budget);
    latest = next.orElse(latest);
    boolean done = next.isEmpty() || Double.isFinite(latest.estimate());
    if (!done || !budget.allows(1)) {
      return next;
    }
    try {
      proof = check(budget);
      checked = true;
      return Optional.of(latest);
    } catch (ExactReads.OutOfPasses spent) {
      return Optional.empty();
    }
  }

  /** Null if the problem is too wide for the exact stages, or they stall. */
  private ExactStages.@Nullable Assessment check(Budget budget) {
    double[] gradient = sum.point(latest.x()).gradient();
    Coordinates tangent = sum.coordinates().uncentred(sum.penalty().tangent(latest.x(), gradient));
    Heads heads = new Heads(tangent);
    double[] x = sum.coordinates().toUncentred(latest.x());
    ExactStages stages =
        new ExactStages(tangent, heads.all(), rule.tighter(4), x, latest.objective());
    while (heads.complete() && !stages.stalled()) {
      ExactStages.Assessment result = stages.stage(new ExactReads(sum, tangent, budget));
      if (result.reason() != null) {
        return result;
      }
    }
    return null;
  }

  /** The bound on an objective's error that the check gives. */
  private double checkedGap(double objective) {
    if (proof == null) {
      return Double.NaN;
    }
    return Math.max(0, objective - proof.objective())
        + proof.gap()
        + 2 * Candidate.NOISE * objective;
  }

  @Override
  public double gap(double objective) {
    double ordinary = inner.gap(objective);
    double exact = sum.family().convex() ? checkedGap(objective) : Double.NaN;
    return Double.isNaN(ordinary) || exact < ordinary ? exact : ordinary;
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule given, Candidate point) {
    if (proof == null || !(checkedGap(point.objective()) <= given.allowed(point.objective()))) {
      return inner.verdict(given, point);
    }
    boolean unproven = proof.reason() == StopReason.GAP && !sum.family().convex();
    return Optional.ofNullable(unproven ? StopReason.ESTIMATE : proof.reason());
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    return inner.conclude(budget);
  }

  /** What the check found. */
  List<Finding> findings() {
    return proof == null ? List.of() : proof.findings();
  }

  /** A check is one stage, and the last. A resumed fit repeats it. */
  @Override
  public void save(State state) {
    inner.save(state);
    state.put("tangent.x", latest.x());
    state.put("tangent.objective", latest.objective());
  }

  @Override
  public void restore(State state) {
    inner.restore(state);
    latest = new Candidate(state.array("tangent.x"), state.number("tangent.objective"));
  }
}
