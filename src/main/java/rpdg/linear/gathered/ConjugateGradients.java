package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.GatheredRows;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.problem.ProxMapping;
import rpdg.problem.Shape;

/**
 * The prox step where h is 0: a linear solve with the Hessian, by truncated conjugate gradients.
 *
 * <p>The preconditioner is the diagonal that the Hessian would have if every row had the mean
 * curvature. The exact diagonal is worse: a rare column's collapses once its few rows are fitted.
 */
final class ConjugateGradients implements ProxMapping {
  /** The share of its squared length that the residual must fall to. */
  private static final double FORCING = 0.05;

  private static final int MAX_STEPS = 250;

  private final Shape shape;
  private final double[] units;
  private final HessianProducts hessian;
  private final double[] inverseDiagonal;

  /** Takes what is added to the Hessian's diagonal, for each place. */
  ConjugateGradients(LinearSum sum, GatheredRows rows, RowCurvatures curvatures, double[] added) {
    this.shape = sum.shape();
    this.units = rows.units();
    double[] centres = new double[units.length];
    Arrays.setAll(centres, j -> sum.coordinates().centres()[j] / units[j]);
    double[] scaled = new double[added.length];
    this.inverseDiagonal = new double[added.length];
    double[] variances = sum.scales().variances();
    int outputs = shape.outputs();
    double mean =
        IntStream.range(0, outputs)
            .mapToDouble(k -> Arrays.stream(curvatures.diagonal(k)).sum())
            .average()
            .orElseThrow();
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < outputs; k++, at++) {
        scaled[at] = added[k * units.length + j] / units[j] / units[j];
        double diagonal = scaled[at] + mean * variances[j] / units[j] / units[j];
        inverseDiagonal[at] =
            (j > 0 || shape.intercept()) && diagonal > Double.MIN_NORMAL ? 1 / diagonal : 0;
      }
    }
    this.hessian = new HessianProducts(rows.byColumn(), curvatures, centres, scaled);
  }

  @Override
  public double[] apply(double[] gradient, double[] previous, double eta) {
    double[] right = new double[gradient.length];
    int outputs = shape.outputs();
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < outputs; k++) {
        right[at++] = -gradient[k * units.length + j] / (eta * units[j]);
      }
    }
    double[] solution = solve(right);
    double[] step = right;
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < outputs; k++) {
        step[k * units.length + j] = solution[at++] / units[j];
      }
    }
    if (outputs > 1) {
      // Moving all classes alike changes no loss, so steps leave it out.
      shape.removeMeanOverOutputs(step);
    }
    Vectors.axpy(1, previous, step);
    return step;
  }

  /**
   * Uses up the right side, which becomes the residual. The loops over the vectors are plain ones:
   * until the JIT has compiled it, the Vector API takes several times as long as the products.
   */
  private double[] solve(double[] residual) {
    double[] solution = new double[residual.length];
    double[] search = new double[residual.length];
    double[] image = new double[residual.length];
    double size = advance(0, search, image, solution, residual);
    double enough = FORCING * size;
    double kept = 0;
    for (int step = 0; step < MAX_STEPS && size > enough; step++) {
      turn(search, kept, residual);
      hessian.multiply(search, image);
      double curvature = dot(search, image);
      if (!(curvature > 0)) {
        break;
      }
      double nextSize = advance(size / curvature, search, image, solution, residual);
      kept = nextSize / size;
      size = nextSize;
    }
    return solution;
  }

  /** Moves along the search direction, and returns the residual's preconditioned square. */
  private double advance(
      double length, double[] search, double[] image, double[] solution, double[] residual) {
    double size = 0;
    for (int at = 0; at < search.length; at++) {
      solution[at] += length * search[at];
      residual[at] -= length * image[at];
      size += inverseDiagonal[at] * residual[at] * residual[at];
    }
    return size;
  }

  private void turn(double[] search, double kept, double[] residual) {
    for (int at = 0; at < search.length; at++) {
      search[at] = kept * search[at] + inverseDiagonal[at] * residual[at];
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int at = 0; at < a.length; at++) {
      sum += a[at] * b[at];
    }
    return sum;
  }
}
