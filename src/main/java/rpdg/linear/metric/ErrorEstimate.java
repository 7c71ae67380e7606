package rpdg.linear.metric;

import java.util.Arrays;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.solver.Budget;
import rpdg.solver.State;

/**
 * Estimates the objective less the optimum where no gap exists, from what the next step expects to
 * gain and what the last ones did gain. It is evidence, and no proof.
 */
public final class ErrorEstimate {
  /** The error is taken to be this many times the expected gain, as the metric may be too stiff. */
  public static final double SAFETY = 100;

  /** The stages to look back on when the metric is only part of the curvature. */
  private static final int WINDOW = 10;

  /** The share of the loss's greatest curvature that makes a singular curvature invertible. */
  private static final double DAMPING = 1e-10;

  /** The last stages' decreases, the latest first. */
  private double[] decreases = new double[WINDOW];

  public ErrorEstimate() {
    Arrays.fill(decreases, Double.POSITIVE_INFINITY);
  }

  public void record(double decrease) {
    System.arraycopy(decreases, 0, decreases, 1, WINDOW - 1);
    decreases[0] = decrease;
  }

  /**
   * The estimate of a fit that is still descending.
   *
   * @param descent twice the gain that the next full step expects
   * @param complete whether the metric is all of the curvature
   */
  public double of(Point point, double descent, boolean complete) {
    double recent = Arrays.stream(decreases, 0, complete ? 1 : WINDOW).sum();
    return Math.max(atStandstill(point, descent), recent + point.anchor().slack());
  }

  /** The estimate where no step lowers the objective. */
  public static double atStandstill(Point point, double descent) {
    return SAFETY * Math.abs(descent) + point.anchor().slack();
  }

  /** The estimate by a Newton step that is not taken; infinity if the budget has no room for it. */
  public static double byNewtonStep(LinearSum sum, Point point, Budget budget) {
    CurvaturePlan plan = CurvaturePlan.usual(sum).at(point.anchor());
    if (budget.passesLeft() < plan.passes()) {
      return Double.POSITIVE_INFINITY;
    }
    SecantMetric newton =
        new SecantMetric(
            sum, plan.read(point.anchor(), 0, 0), DAMPING * sum.family().maxCurvature());
    double[] next = newton.prox(point.gradient(), point.x(), 1, point.x());
    return atStandstill(point, point.descent(next, sum.penalty()));
  }

  public void save(State state) {
    state.put("estimate.decreases", decreases.clone());
  }

  public void restore(State state) {
    decreases = state.array("estimate.decreases").clone();
  }
}
