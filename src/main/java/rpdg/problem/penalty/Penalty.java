package rpdg.problem.penalty;

import java.util.Optional;

/**
 * A convex function {@code P = ridge + h} of the solver's vector x, which is never negative. The
 * ridge counts with the smooth part of the objective. The rest, h, is met only through its prox,
 * and is infinite outside the model's bounds. No method changes its arguments.
 */
public interface Penalty {
  Ridge ridge();

  /** The value of h at a point within the bounds. */
  double nonsmooth(double[] x);

  /** The minimiser of {@code h(x) + sum_j weights_j (x_j - point_j)^2 / 2}, for weights above 0. */
  double[] prox(double[] point, double[] weights);

  /**
   * The conjugate of P, less the ridge's coupling, about an origin: the supremum of {@code <slope,
   * x - origin> - P(x)}. It is only asked for slopes that {@link #dualScale} has shrunk. One that
   * is too small makes the gap claim more than is true.
   */
  double conjugate(double[] slope, double[] origin);

  /** The greatest t, up to 1, for which the conjugate of {@code t slope} is finite. */
  double dualScale(double[] slope);

  /**
   * The least multiple of h that holds its parameters at 0 against a slope, were there no bounds.
   * It is where a path begins.
   */
  double dualNorm(double[] slope);

  /**
   * An elastic net that is nowhere above P. If x is the optimum under P, it must have P's value
   * there, and x as its optimum too.
   *
   * @param gradient that of the loss and the ridge at x
   */
  ElasticNet tangent(double[] x, double[] gradient);

  /**
   * A ridge within the same bounds that is nowhere below P, and at most {@code slack} above it at
   * x. Without one, a fit whose optimum is on the edge of its link's domain may stall.
   */
  default Optional<ElasticNet> majorant(double[] x, double slack) {
    return Optional.empty();
  }

  /**
   * Whether parameter j cannot run away for free. A gap exists only if every coefficient is
   * confined.
   */
  boolean confines(int j);

  /** This penalty, if it is an elastic net. The active-set method needs that. */
  default Optional<ElasticNet> elasticNet() {
    return Optional.empty();
  }

  /** Whether P is a sum over single parameters, as any solver needs that moves them one by one. */
  default boolean separable() {
    return elasticNet().isPresent() && ridge().coupling().isEmpty();
  }

  /** Whether h is 0 everywhere, so that a prox step is a linear solve. */
  default boolean smooth() {
    return false;
  }

  default double value(double[] x) {
    return ridge().value(x) + nonsmooth(x);
  }

  /** The change in h. Override it to avoid the rounding of either total. */
  default double nonsmoothChange(double[] from, double[] to) {
    return nonsmooth(to) - nonsmooth(from);
  }
}
