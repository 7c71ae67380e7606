package rpdg.problem.geometry;

import java.util.Arrays;
import rpdg.linalg.Vectors;

/**
 * The set X, the convex term h and the function omega of {@code min over X of f(x) + h(x) + mu
 * omega(x)}, with a norm in which omega is strongly convex with modulus 1.
 *
 * <p>The defaults are Euclidean: omega is half the squared norm. So a prox of your own needs only
 * {@link #minimise} and {@link #h}. No method may change its arguments.
 */
public interface Geometry {
  /**
   * Returns the minimiser over X of {@code <slope, x> + h(x) + weight omega(x)} in a new array.
   * With the Euclidean omega this is the prox of {@code h / weight} at {@code -slope / weight}.
   *
   * @param weight above 0
   */
  double[] minimise(double[] slope, double weight);

  /** The value of h at a point of X. */
  double h(double[] x);

  /** Whether a point lies in X, to rounding. */
  default boolean contains(double[] x) {
    return true;
  }

  /**
   * The paper's Omega_X squared: a bound on {@link #distance} from the centre to any point of X.
   * Infinite when X is unbounded.
   */
  default double reach(double[] centre) {
    return Double.POSITIVE_INFINITY;
  }

  default double omega(double[] x) {
    return Vectors.dot(x, x) / 2;
  }

  default double[] omegaGradient(double[] x) {
    return x.clone();
  }

  /**
   * The prox-function {@code P(from, to)}: omega at {@code to} less its tangent at {@code from}.
   */
  default double distance(double[] from, double[] to) {
    return omega(to) - omega(from) - Vectors.dot(omegaGradient(from), Vectors.plus(to, -1, from));
  }

  /** The norm of steps. Lipschitz constants are stated in it and its dual. */
  default double norm(double[] step) {
    return Vectors.norm(step);
  }

  /** The norm of gradients. */
  default double dualNorm(double[] gradient) {
    return Vectors.norm(gradient);
  }

  /**
   * Keeps X and h of this Euclidean geometry, and takes {@code x' M x / 2} as omega. Where X or h
   * binds, a prox step costs some tens of times {@code sqrt(cond M)} products with M.
   *
   * @param metric M, symmetric and positive definite
   */
  default Geometry inMetric(double[][] metric) {
    return new QuadraticMetric(this, metric);
  }

  /** The whole space, with h = 0. */
  static Geometry space(int dimension) {
    double[] upper = new double[dimension];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return box(Vectors.times(-1, upper), upper);
  }

  /** A box, whose sides may be infinite, with h = 0. */
  static Geometry box(double[] lower, double[] upper) {
    return box(lower, upper, new double[lower.length]);
  }

  /** A box, whose sides may be infinite, with {@code h(x) = sum of l1[j] |x[j]|}. */
  static Geometry box(double[] lower, double[] upper, double[] l1) {
    return new Box(lower.clone(), upper.clone(), l1.clone());
  }

  /** A Euclidean ball, with h = 0. */
  static Geometry ball(double[] centre, double radius) {
    return new Ball(centre.clone(), radius);
  }

  /** The points with no negative entry that sum to 1, with h = 0 and the Euclidean omega. */
  static Geometry simplex() {
    return new Simplex();
  }

  /** The simplex with h = 0, {@code omega(x) = sum of x[j] log x[j]} and the l1 norm. */
  static Geometry entropicSimplex() {
    return new EntropicSimplex();
  }
}
