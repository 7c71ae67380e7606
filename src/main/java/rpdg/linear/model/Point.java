package rpdg.linear.model;

import rpdg.linalg.Vectors;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Candidate;

/**
 * A point with the penalty taken into account.
 *
 * @param gradient that of the smooth part: the loss and the ridge
 */
public record Point(LossEvaluation evaluation, double[] gradient, double penalty) {
  public static Point at(LossEvaluation evaluation, Penalty penalty) {
    return new Point(
        evaluation,
        penalty.ridge().plusGradient(evaluation.gradient(), evaluation.x()),
        penalty.value(evaluation.x()));
  }

  /** A point of which only the loss is known. */
  public static Point withoutGradient(double[] x, double loss, Penalty penalty) {
    double[] sums = new double[Family.FLOWS];
    sums[Family.VALUE] = loss;
    return new Point(new LossEvaluation(x, new double[0], sums), new double[0], penalty.value(x));
  }

  public double[] x() {
    return evaluation.x();
  }

  /** The objective that users see. */
  public double objective() {
    return evaluation.exactValue() + penalty;
  }

  /** The objective that steps are judged by. */
  public double smoothed() {
    return evaluation.value() + penalty;
  }

  public Candidate candidate() {
    return new Candidate(x(), objective());
  }

  public boolean finite() {
    return Double.isFinite(objective() + Vectors.dot(gradient, gradient));
  }

  /** The decrease on the way to a target if the smooth part were linear. None can be greater. */
  public double descent(double[] target, Penalty h) {
    double[] x = x();
    double slope = 0;
    for (int j = 0; j < x.length; j++) {
      slope += gradient[j] * (target[j] - x[j]);
    }
    return -slope - h.nonsmoothChange(x, target);
  }

  /**
   * The decrease on the way to another point. Where the two values differ by rounding alone, the
   * gradients tell it better; an L1 certificate needs steps that are as small as that.
   *
   * @param most this point's {@link #descent} to the other
   * @param back the other's to this one
   */
  public double decrease(Point next, double most, double back, boolean convex) {
    double measured = smoothed() - next.smoothed();
    double least = -back;
    if (!Double.isFinite(measured) || !Double.isFinite(least)) {
      return Double.NEGATIVE_INFINITY;
    }
    boolean noise =
        Math.abs(measured) <= Candidate.NOISE * objective()
            || (convex && (measured > most || measured < least));
    return noise ? (most + least) / 2 : measured;
  }
}
