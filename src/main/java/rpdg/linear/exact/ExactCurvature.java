package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.data.exact.HessianSweep.Hessian;
import rpdg.data.exact.Site;
import rpdg.data.exact.Subspace;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.CurvatureModel;
import rpdg.solver.Budget;
import rpdg.solver.Saved;
import rpdg.solver.StoppingRule;

/**
 * The Hessian itself, in the variables of a subspace, from margins that are summed in twice a
 * double's precision. Rows whose loss is negligible are settled and left out, since their curvature
 * can hide all the others. Those that then block a step come back.
 */
final class ExactCurvature implements CurvatureModel<ExactStep> {
  /** The share of the tolerance that all settled rows together may take. */
  private static final double SETTLED = 0.01;

  /** The tries at one point that leave settled rows out. One more keeps them all. */
  private static final int TRIES = 4;

  final Coordinates coordinates;
  final Subspaces subspaces;
  final Subspace subspace;
  final StoppingRule rule;
  final Barrier barrier;
  private final LinearSum sum;

  /** The latest objective, and the loss below which a row is settled. */
  @Saved private double objective;

  @Saved private double settled;

  /** The steps from the present point that settled rows have blocked. */
  @Saved private List<double[]> blocked = new ArrayList<>();

  /** What the present point's evaluation read, until a step has used it. */
  @Saved private @Nullable Hessian hessian;

  /** Takes uncentred coordinates under an elastic net, and about the objective at the start. */
  ExactCurvature(
      LinearSum sum,
      Coordinates coordinates,
      Subspace subspace,
      StoppingRule rule,
      Barrier barrier,
      double objective) {
    this.sum = sum;
    this.coordinates = coordinates;
    this.subspaces = new Subspaces(coordinates);
    this.subspace = subspace;
    this.rule = rule;
    this.barrier = barrier;
    this.objective = objective;
  }

  /** The loss below which a row is settled. */
  static double settled(StoppingRule rule, double objective) {
    return SETTLED * rule.allowed(objective);
  }

  ExactReads reads(Budget budget) {
    return new ExactReads(sum, coordinates, budget);
  }

  @Override
  public Point evaluate(double[] x, Budget budget) {
    blocked.clear();
    settled = settled(rule, objective);
    hessian = null;
    ExactReads reads = reads(budget);
    hessian = reads.hessian(site(reads, x, barrier.cost()), subspace);
    Point point = Point.withoutGradient(x, hessian.value(), coordinates.net());
    objective = point.objective();
    return point;
  }

  @Override
  public ExactStep step(Point point, long seed, Budget budget) {
    Hessian known = hessian;
    hessian = null;
    return step(point, barrier.cost(), known, budget);
  }

  /** The step as if the barrier were gone. */
  ExactStep freeStep(Point point, Budget budget) {
    return step(point, 0, null, budget);
  }

  private ExactStep step(Point point, double cost, @Nullable Hessian known, Budget budget) {
    ExactReads reads = reads(budget);
    Site site = site(reads, point.x(), cost);
    Hessian loss = known == null ? reads.hessian(site, subspace) : known;
    Quadratic model = new Quadratic(reads, site, subspace, point.x(), cost, loss);
    return new ExactStep(this, point, model, blocked.size() < TRIES && loss.anySettled());
  }

  private Site site(ExactReads reads, double[] x, double cost) {
    return reads.site(x, blocked.size() == TRIES ? -1 : settled, cost, List.copyOf(blocked));
  }

  /** Where no row blocks, any try but the last would only be the same. */
  @Override
  public boolean revise(ExactStep failed) {
    blocked.addAll(
        Collections.nCopies(failed.blocked() ? 1 : TRIES - blocked.size(), failed.direction()));
    return true;
  }
}
