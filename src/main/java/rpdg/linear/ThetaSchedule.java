package rpdg.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.linear.exact.CheckedSchedule;
import rpdg.linear.exact.Finding;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Minimum;
import rpdg.solver.Schedule;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * Fits the negative binomial's theta in turns with the coefficients, as MASS's {@code glm.nb} does.
 * The two are orthogonal in expectation, so few turns are needed. Objective and gap are always
 * those at the present theta, and no verdict stands until theta is the likeliest for its point.
 */
final class ThetaSchedule implements Schedule {
  private final LinearSum sum;
  private final Supplier<CheckedSchedule> turns;
  private final StoppingRule rule;
  private final ThetaSearch search;

  private CheckedSchedule turn;
  private double theta;

  /** The best point of this turn. */
  private Candidate best = new Candidate(new double[0], Double.POSITIVE_INFINITY);

  private boolean turned;
  private boolean settled;

  /**
   * Takes a first theta.
   *
   * @param turns makes a schedule for the sum as it then is
   */
  ThetaSchedule(LinearSum sum, double theta, Supplier<CheckedSchedule> turns, StoppingRule rule) {
    this.sum = sum;
    this.turns = turns;
    this.rule = rule;
    this.search = new ThetaSearch(sum, rule.relative());
    this.turn = turnAt(theta);
  }

  private CheckedSchedule turnAt(double next) {
    theta = next;
    sum.setLoss(new NegativeBinomial(theta, true));
    return turns.get();
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    best = turn.start(resumed, budget);
    return review(best, budget);
  }

  @Override
  public OptionalDouble objectiveBeforeStart() {
    return turn.objectiveBeforeStart();
  }

  @Override
  public double leastPasses() {
    return turn.leastPasses();
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    turned = false;
    return turn.advance(budget).map(point -> review(point, budget));
  }

  /** Takes a point, and begins the next turn if it ends this one. */
  private Candidate review(Candidate point, Budget budget) {
    if (point.objective() <= best.objective() * (1 + Candidate.NOISE) || turn.endsOnLatest()) {
      best = point;
    }
    while (!settled && turn.verdict(rule, best).isPresent()) {
      OptionalDouble next = search.from(theta, best.x(), budget);
      settled = next.equals(OptionalDouble.of(theta));
      if (settled || next.isEmpty() || !budget.allows(1)) {
        break;
      }
      turn = turnAt(next.getAsDouble());
      best = turn.start(best.x(), budget);
      turned = true;
    }
    return turned ? best : point;
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    turned = false;
    return turn.conclude(budget);
  }

  @Override
  public double gap(double objective) {
    return turn.gap(objective);
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule given, Candidate point) {
    return settled ? turn.verdict(given, point) : Optional.empty();
  }

  @Override
  public boolean endsOnLatest() {
    return turned || turn.endsOnLatest();
  }

  /** See {@link CheckedSchedule#findings}. */
  List<Finding> findings(Minimum minimum) {
    List<Finding> findings = new ArrayList<>(turn.findings(minimum));
    if (settled && theta >= search.greatest()) {
      findings.add(
          Finding.of(
              "The labels vary no more than Poisson's distribution allows, so the likeliest theta is"
                  + " infinite and the size of the one given is arbitrary. Fit a Poisson model."));
    }
    return findings;
  }

  @Override
  public void save(State state) {
    state.put("theta", theta, best.objective());
    state.put("theta.best", best.x());
    turn.save(state);
  }

  @Override
  public void restore(State state) {
    turn = turnAt(state.array("theta")[0]);
    best = new Candidate(state.array("theta.best"), state.array("theta")[1]);
    turn.restore(state);
  }
}
