package rpdg.solver.api;

/**
 * A component {@code max over y in Y of <A x, y> - q(y)} that need not be smooth. The solver
 * smooths it as in Section 4.2, by subtracting {@code delta v(y)} inside the maximum, where v is
 * strongly convex with modulus 1.
 */
public interface MaxComponent extends Component {
  /** The smoothed value; the exact one at delta = 0. */
  double value(double[] x, double delta);

  /** The smoothed gradient, {@code A'} times the maximiser, in a new array. */
  double[] gradient(double[] x, double delta);

  /** The squared operator norm of A, or a bound on it. */
  double normSquared();

  /** The paper's Omega_Y squared: v lies between 0 and this on Y. */
  double dualReach();

  @Override
  default double value(double[] x) {
    return value(x, 0);
  }

  @Override
  default double[] gradient(double[] x) {
    return gradient(x, 0);
  }
}
