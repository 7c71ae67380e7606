package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.GatheredRows;
import rpdg.linalg.ConjugateGradients;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.StepSolver;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Layout;

/**
 * The step where h is 0: a linear solve with the Hessian of the gathered rows, which is cut short.
 *
 * <p>The preconditioner is the diagonal that the Hessian would have if every row had the mean
 * curvature. The exact diagonal is worse: a rare column's collapses once its few rows are fitted.
 */
final class TruncatedNewton implements StepSolver {
  /** The share of its squared length that the residual must fall to. */
  private static final double FORCING = 0.05;

  private static final int MAX_STEPS = 250;

  private final Layout layout;
  private final double[] units;
  private final HessianProducts hessian;
  private final double[] inverseDiagonal;

  /** Takes what is added to the Hessian's diagonal, for each parameter. */
  TruncatedNewton(LinearSum sum, GatheredRows rows, RowCurvatures curvatures, double[] added) {
    this.layout = sum.layout();
    this.units = rows.units();
    double[] centres = new double[units.length];
    Arrays.setAll(centres, j -> sum.coordinates().centres()[j] / units[j]);
    double[] scaled = new double[added.length];
    this.inverseDiagonal = new double[added.length];
    double[] variances = sum.scales().variances();
    int outputs = layout.outputs();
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
            (j > 0 || layout.intercept()) && diagonal > Double.MIN_NORMAL ? 1 / diagonal : 0;
      }
    }
    this.hessian = new HessianProducts(rows.byColumn(), curvatures, centres, scaled);
  }

  @Override
  public double[] minimise(double[] x, double[] gradient) {
    double[] right = new double[gradient.length];
    int outputs = layout.outputs();
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < outputs; k++) {
        right[at++] = -gradient[k * units.length + j] / units[j];
      }
    }
    double[] solution =
        new ConjugateGradients(hessian, this::precondition).solve(right, FORCING, MAX_STEPS);
    double[] step = right;
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < outputs; k++) {
        step[k * units.length + j] = solution[at++] / units[j];
      }
    }
    layout.removeMeanOverOutputs(step);
    Vectors.axpy(1, x, step);
    return step;
  }

  private void precondition(double[] residual, double[] product) {
    for (int at = 0; at < residual.length; at++) {
      product[at] = inverseDiagonal[at] * residual[at];
    }
  }
}
