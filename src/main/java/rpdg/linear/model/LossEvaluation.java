package rpdg.linear.model;

import rpdg.problem.loss.Family;

/**
 * What one pass over all components says about the loss at a point.
 *
 * @param sums the family's sums, over the total weight
 */
public record LossEvaluation(double[] x, double[] gradient, double[] sums) {
  /** The loss, smoothed if it has a kink. */
  public double value() {
    return sums[Family.VALUE];
  }

  /** The loss that users see. */
  public double exactValue() {
    return value() + sums[Family.EXCESS];
  }

  /** The part of the gap that only less smoothing can close. */
  public double slack() {
    return sums[Family.SLACK];
  }
}
