package rpdg.linear.exact;

import rpdg.linear.model.Coordinates;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Smoothing;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.solver.Saved;
import rpdg.solver.StoppingRule;

/**
 * The logarithmic barrier that smooths a kink under the exact curvature, and the edge of the
 * margins' domain once a step has met it. It falls whenever a step shows that its own problem is
 * nearly solved, as in an interior-point method.
 */
final class Barrier implements Smoothing<ExactStep> {
  /** The first barrier as a share of the objective, and the factor by which it falls. */
  private static final double FIRST = 0.01;

  private static final double FALL = 0.1;

  /** The share of the tolerance that the last barrier takes. */
  private static final double LAST = 0.25;

  private final Family family;
  private final Layout layout;
  private final StoppingRule rule;

  /** What the barrier may cost the objective; 0 until a kink or an edge needs it. */
  @Saved private double cost;

  Barrier(Coordinates coordinates, StoppingRule rule, double cost) {
    this.family = coordinates.model().family();
    this.layout = coordinates.layout();
    this.rule = rule;
    this.cost = cost;
  }

  double cost() {
    return cost;
  }

  /** Whether a kink is not smoothed yet, so that the loss has no curvature to read. */
  boolean missing() {
    return cost == 0 && family.piecewiseLinear();
  }

  /** Whether the edge of the margins' domain has been in the way. */
  boolean metEdge() {
    return cost > 0 && !family.piecewiseLinear();
  }

  @Override
  public boolean limits(Point point, double expectedGap) {
    return missing();
  }

  @Override
  public boolean limits(Point point, ExactStep step) {
    return cost == 0 && family.positiveMargins() && step.meetsEdge();
  }

  /** Sets the first barrier. From then on it {@linkplain #follow follows} the steps. */
  @Override
  public double[] lessen(Point point) {
    cost = Math.max(Double.MIN_NORMAL, FIRST * rule.size(point.objective()));
    double[] x = point.x().clone();
    for (int j = layout.coefficients(); j < x.length; j++) {
      x[j] = Math.max(x[j], cost);
    }
    return x;
  }

  /** Takes in a step that is about to be taken, and tells whether the barrier fell. */
  boolean follow(double objective, double descent) {
    double last =
        Math.max(LAST * rule.allowed(objective), ExactStep.ROUNDING * rule.size(objective));
    boolean falls = descent <= cost && last < cost / 1.5;
    cost = falls ? Math.max(FALL * cost, last) : cost;
    return falls;
  }
}
