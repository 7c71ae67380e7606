package rpdg.problem;

/** The paper's prox-mapping (2.3), which holds h, mu, omega and the feasible set X. */
@FunctionalInterface
public interface ProxMapping {
  /**
   * Returns the minimiser over X of {@code <gradient, x> + h(x) + mu omega(x) + eta P(previous, x)}
   * in a new array, and leaves its arguments unchanged.
   */
  double[] apply(double[] gradient, double[] previous, double eta);
}
