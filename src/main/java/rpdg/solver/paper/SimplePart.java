package rpdg.solver.paper;

import rpdg.linalg.Vectors;
import rpdg.problem.Components.Evaluation;
import rpdg.problem.ProxMapping;
import rpdg.problem.geometry.Geometry;

/** The part {@code h + mu omega} over X of problem (1.1), which is minimised exactly. */
public record SimplePart(Geometry geometry, double mu) {
  public double value(double[] x) {
    return geometry.h(x) + mu * geometry.omega(x);
  }

  /** The prox-mapping (2.3) of this part plus Section 4's term {@code delta P(centre, x)}. */
  public ProxMapping prox(double delta, double[] centre) {
    double[] anchor = geometry.omegaGradient(centre);
    return (gradient, previous, eta) -> {
      double[] slope = Vectors.plus(gradient, -eta, geometry.omegaGradient(previous));
      return geometry.minimise(Vectors.plus(slope, -delta, anchor), mu + delta + eta);
    };
  }

  /**
   * Returns a proven lower bound on the optimum, from f's tangent at a point. Convexity alone makes
   * it true. It is minus infinity when mu is 0 and X is unbounded.
   *
   * @param slack what the bound may give away when mu is 0
   */
  public double floor(double[] x, Evaluation f, double slack) {
    if (mu > 0) {
      return tangentMinimum(x, f, 0);
    }
    double reach = geometry.reach(x);
    if (Double.isInfinite(reach)) {
      return Double.NEGATIVE_INFINITY;
    }
    return tangentMinimum(x, f, reach > 0 ? slack / reach : 1) - slack;
  }

  /** Returns a proven bound on {@code P(x, x*)}, or infinity. */
  public double distanceToOptimum(double[] x, Evaluation f) {
    if (mu == 0) {
      return geometry.reach(x);
    }
    // The objective at x* is at most that at x, and at least the minimum plus mu / 2 P(x, x*).
    double excess = f.value() + value(x) - tangentMinimum(x, f, -mu / 2);
    return Math.min(geometry.reach(x), 2 * Math.max(0, excess) / mu);
  }

  /** The least value of f's tangent at x, plus this part, plus {@code eta P(x, .)}. */
  private double tangentMinimum(double[] x, Evaluation f, double eta) {
    double[] u = prox(0, x).apply(f.gradient(), x, eta);
    double tangent = f.value() + Vectors.dot(f.gradient(), Vectors.plus(u, -1, x));
    return tangent + value(u) + eta * geometry.distance(x, u);
  }
}
