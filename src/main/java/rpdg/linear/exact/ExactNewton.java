package rpdg.linear.exact;

import java.util.Optional;
import rpdg.data.exact.StepSweep;
import rpdg.data.exact.Subspace;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.ProximalNewton;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.StoppingRule;

/**
 * The {@link ProximalNewton} loop in the exact curvature of a subspace, under an elastic net. It
 * runs until a step proves the point that it starts from.
 *
 * <p>Its points are {@linkplain Coordinates#uncentred uncentred}, since a far outlier drags a
 * column's mean along and leaves a centred intercept no digits.
 */
public final class ExactNewton {
  final Barrier barrier;
  final StepCertificate certificate;
  private final ExactCurvature curvature;
  @Saved private final ProximalNewton<ExactStep> loop;

  /**
   * Takes about the objective at the start.
   *
   * @param barrierCost 0, unless the start lies on the barrier's path of a like problem
   */
  ExactNewton(
      LinearSum sum,
      Coordinates uncentred,
      Subspace subspace,
      StoppingRule rule,
      double objective,
      double barrierCost) {
    this.barrier = new Barrier(uncentred, rule, barrierCost);
    this.curvature = new ExactCurvature(sum, uncentred, subspace, rule, barrier, objective);
    this.certificate = new StepCertificate(curvature);
    this.loop = new ProximalNewton<>(curvature, barrier, certificate, 0);
  }

  /** A barrier's path leads away from the start at first, so the start is evaluated without one. */
  public Candidate start(double[] near, Budget budget) {
    double[] x = curvature.coordinates.representable(near);
    if (!barrier.missing()) {
      return loop.start(curvature.evaluate(x, budget), budget);
    }
    StepSweep.Trial loss = curvature.reads(budget).value(x);
    Point point = Point.withoutGradient(x, loss.value(), curvature.coordinates.net());
    if (loss.exact()) {
      certificate.assessExactFit(point);
    }
    return loop.start(point, budget);
  }

  public Optional<Candidate> iterate(Budget budget) {
    return loop.iterate(budget);
  }

  /** Runs to the end, as a part of one stage. Returns nothing if it stalls. */
  Optional<Assessment> solve(double[] start, Budget budget) {
    start(start, budget);
    while (iterate(budget).isPresent()) {
      if (!budget.hasTime()) {
        throw new Budget.Spent();
      }
    }
    return Optional.of(certificate.latest()).filter(end -> end.reason() != null);
  }
}
