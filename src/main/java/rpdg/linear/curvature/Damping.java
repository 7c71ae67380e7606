package rpdg.linear.curvature;

import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Scales;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.solver.Saved;

/**
 * How far the metric is stiffened beyond the curvature, as in Levenberg and Marquardt's method.
 * Without it, early Newton steps on rare columns overshoot. It fades after each full step, and
 * returns after a shortened one.
 */
public final class Damping {
  private static final double FIRST = 1e-4;
  private static final double WARM = 1e-8;
  private static final double MOST = 0.1;
  private static final double LEAST = 1e-13;
  private static final double FADING = 0.2;

  @Saved private double share = FIRST;

  /** Near the optimum, where a warm start begins, damping would only spoil the Newton step. */
  public void startWarm() {
    share = WARM;
  }

  /** The curvature that this adds to every row's at a point, on the diagonal alone. */
  public double curvature(LinearSum sum, double[] x) {
    Family family = sum.family();
    Layout layout = sum.layout();
    double range = family.curvatureRange(layout.scaleOf(x));
    double greatest = layout.scale() ? 1 / range : Scales.rowCurvature(sum.coordinates());
    return Double.isInfinite(range) ? 0 : share * greatest;
  }

  /** The share of the loss's greatest curvature that is added to the diagonal. */
  public double share() {
    return share;
  }

  /**
   * See {@link Family#curvatures}. It starts near a third, and fades more slowly than the share.
   */
  public double caution() {
    return Math.min(0.5, Math.sqrt(1000 * share));
  }

  /** Takes in the share of the full step that was kept. */
  public void record(double length) {
    double factor = length >= 1 ? FADING : Math.min(1 / length, 100);
    share = Math.max(LEAST, Math.min(MOST, share * factor));
  }

  /** Goes on from the damping of another model. */
  public void takeOver(Damping earlier) {
    share = earlier.share;
  }
}
