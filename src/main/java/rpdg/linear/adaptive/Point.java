package rpdg.linear.adaptive;

import rpdg.linalg.Vectors;
import rpdg.linear.model.Anchor;
import rpdg.problem.penalty.ElasticNet;

/**
 * An anchor with the penalty taken into account.
 *
 * @param gradient that of the smooth part: the loss and the L2 term
 */
record Point(Anchor anchor, double[] gradient, double penalty) {
  /** A change in the objective below this share of it may be rounding alone. */
  static final double NOISE = 1e-13;

  static Point at(Anchor anchor, ElasticNet regulariser) {
    return new Point(
        anchor,
        regulariser.plusL2Gradient(anchor.gradient(), anchor.x()),
        regulariser.value(anchor.x()));
  }

  double[] x() {
    return anchor.x();
  }

  /** The objective that users see. */
  double objective() {
    return anchor.exactValue() + penalty;
  }

  /** The objective that steps are judged by. */
  double smoothed() {
    return anchor.value() + penalty;
  }

  /** The decrease on the way to a target if the smooth part were linear. None can be greater. */
  double descent(double[] target, ElasticNet regulariser) {
    return -Vectors.dot(gradient, Vectors.minus(target, x())) - regulariser.l1Change(x(), target);
  }

  /**
   * The decrease on the way to another point. Where the two values differ by rounding alone, the
   * gradients tell it better; an L1 certificate needs steps that are as small as that.
   */
  double decrease(Point next, ElasticNet regulariser) {
    double measured = smoothed() - next.smoothed();
    double most = descent(next.x(), regulariser);
    double least = -next.descent(x(), regulariser);
    if (!Double.isFinite(measured) || !Double.isFinite(least)) {
      return Double.NEGATIVE_INFINITY;
    }
    boolean noise =
        Math.abs(measured) <= NOISE * objective() || measured > most || measured < least;
    return noise ? (most + least) / 2 : measured;
  }
}
