package rpdg.linear.exact;

import java.util.Optional;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.StoppingRule;

/**
 * Lets the exact curvature move a fit under any penalty that has a {@linkplain Penalty#majorant
 * majorant}. Each round solves the problem under that, as in iteratively reweighted least squares.
 * It is slow, but unlike a prox step it can follow the edge of the margins' domain.
 */
public final class Majorising {
  /** A tangent is only as exact as its point, so a fit that needs one may have to go this far. */
  public static final double FINEST = 1e-15;

  /** The first round's slack as a share of the objective, which frees groups that are at 0. */
  private static final double FIRST_SLACK = 0.01;

  private final LinearSum sum;
  private final StoppingRule rule;
  private final Verifier verifier;

  @Saved private Candidate latest;

  /** By how much the last round changed the objective, and the change at which a check is due. */
  @Saved private double gain;

  @Saved private double checkAtGain;
  @Saved private double barrier;

  /** Starts from an uncentred point. */
  public Majorising(LinearSum sum, StoppingRule rule, Verifier verifier, Candidate start) {
    this.sum = sum;
    this.rule = rule.tighter(4);
    this.verifier = verifier;
    this.latest = start;
    this.gain = FIRST_SLACK * start.objective();
    this.checkAtGain = Math.max(rule.allowed(start.objective()), 2 * FINEST * start.objective());
  }

  public static boolean suits(LinearSum sum) {
    return sum.family().positiveMargins()
        && sum.family().convex()
        && sum.penalty().majorant(new double[sum.layout().dimension()], 1).isPresent()
        && new Subspaces(sum.coordinates().uncentred(sum.coordinates().net())).complete();
  }

  /** Takes a round. Returns nothing once the rounds gain only rounding, or cannot be solved. */
  public Optional<Candidate> round(Budget budget) {
    if (checkAtGain <= FINEST * latest.objective()) {
      return Optional.empty();
    }
    double slack = Math.max(gain, rule.allowed(latest.objective()));
    ElasticNet net = sum.penalty().majorant(latest.x(), slack).orElseThrow();
    Coordinates above = sum.coordinates().uncentred(net);
    ExactNewton newton =
        new ExactNewton(sum, above, new Subspaces(above).all(), rule, latest.objective(), barrier);
    Optional<Candidate> end =
        newton.solve(latest.x(), budget).map(found -> Verifier.underTruePenalty(sum, net, found));
    if (end.isEmpty()) {
      return end;
    }
    Candidate next = end.get();
    double change = Math.abs(latest.objective() - next.objective());
    if (change <= checkAtGain) {
      // Rounds only shrink a group, where the tangent's optimum has it at exactly 0.
      next =
          verifier
              .check(next, false, budget)
              .filter(found -> found.objective() < end.get().objective())
              .orElse(next);
      checkAtGain = change / 10;
    }
    latest = next;
    gain = change;
    barrier = newton.barrier.cost();
    return Optional.of(latest);
  }
}
