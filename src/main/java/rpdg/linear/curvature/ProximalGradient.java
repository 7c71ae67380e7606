package rpdg.linear.curvature;

import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.Penalty;

/**
 * Minimises {@code <gradient, d> + d' B d / 2 + h(start + d)} by Beck and Teboulle's FISTA, in the
 * norm of a matrix M in which the prox of h is cheap. The step length is found by backtracking, and
 * the momentum is dropped whenever the objective would rise.
 *
 * <p>Its vectors are made once. G1, the default collector, is slow to allocate long arrays.
 */
final class ProximalGradient {
  /** The matrix M. */
  interface Norm {
    double squared(double[] v);

    /**
     * Minimises {@code <slope, x> + weight |x - centre|^2 / 2 + h(x)}.
     *
     * @param x a feasible point near the answer, which the answer replaces
     */
    void prox(double[] slope, double[] centre, double weight, double[] x);
  }

  /** A point, and the gradient of the quadratic there. */
  private record SlopedPoint(double[] x, double[] slope) {
    SlopedPoint copy() {
      return new SlopedPoint(x.clone(), slope.clone());
    }

    /** Goes past one iterate, by a share of its distance from an earlier one. */
    void extrapolate(SlopedPoint earlier, SlopedPoint later, double share) {
      for (int j = 0; j < x.length; j++) {
        x[j] = later.x[j] + share * (later.x[j] - earlier.x[j]);
        slope[j] = later.slope[j] + share * (later.slope[j] - earlier.slope[j]);
      }
    }
  }

  private static final double BACKTRACK = 1.3;

  private final LinearOperator matrix;
  private final Norm norm;
  private final Penalty penalty;

  ProximalGradient(LinearOperator matrix, Norm norm, Penalty penalty) {
    this.matrix = matrix;
    this.norm = norm;
    this.penalty = penalty;
  }

  /**
   * Returns a point that is no worse than the start.
   *
   * @param weight a first guess at the least multiple of M that is above B
   * @param accuracy the share of the longest step at which the steps have become too short to
   *     matter
   */
  double[] solve(double[] start, double[] gradient, double weight, double accuracy, int maxSteps) {
    SlopedPoint best = new SlopedPoint(start, gradient).copy();
    SlopedPoint ahead = best.copy();
    SlopedPoint next = best.copy();
    double[] move = new double[start.length];
    double longest = 0;
    double guess = weight;
    for (int steps = 0, run = 0; steps < maxSteps * Math.sqrt(weight / guess); ) {
      System.arraycopy(best.x, 0, next.x, 0, move.length);
      norm.prox(ahead.slope, ahead.x, weight, next.x);
      subtract(next.x, ahead.x, move);
      matrix.multiply(move, next.slope);
      double length = norm.squared(move);
      double curvature = Vectors.dot(move, next.slope) / length;
      if (curvature > weight * (1 + accuracy) && Double.isFinite(curvature)) {
        weight = Math.max(BACKTRACK * weight, curvature);
        continue;
      }
      steps++;
      Vectors.axpy(1, ahead.slope, next.slope);
      if (!(change(best, next, move) < 0)) {
        if (run == 0) {
          break;
        }
        ahead.extrapolate(best, best, 0);
        run = 0;
        continue;
      }
      ahead.extrapolate(best, next, run / (run + 3.0));
      run++;
      SlopedPoint spare = best;
      best = next;
      next = spare;
      longest = Math.max(longest, length);
      if (length <= accuracy * accuracy * longest) {
        break;
      }
    }
    return best.x;
  }

  /** In the objective, which is exact for a quadratic by the mean of the two slopes. */
  private double change(SlopedPoint from, SlopedPoint to, double[] scratch) {
    subtract(to.x, from.x, scratch);
    return (Vectors.dot(scratch, from.slope) + Vectors.dot(scratch, to.slope)) / 2
        + penalty.nonsmoothChange(from.x, to.x);
  }

  private static void subtract(double[] a, double[] b, double[] difference) {
    for (int j = 0; j < a.length; j++) {
      difference[j] = a[j] - b[j];
    }
  }
}
