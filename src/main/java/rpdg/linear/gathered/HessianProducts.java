package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.block.RunRow;
import rpdg.data.block.SparseLines;
import rpdg.linalg.LinearOperator;

/**
 * Multiplies by the Hessian of the gathered rows plus a diagonal. Its vectors have the outputs
 * interleaved, and are in the rows' units.
 *
 * <p>It goes column by column. The long vectors are then read in order, and only the margins, which
 * are fewer, at random.
 */
final class HessianProducts implements LinearOperator {
  /** The columns are cut in two, whatever the driver's cores, so that the bits repeat. */
  private static final int HALVES = 2;

  /** Beginning a column costs about as much as this many of its entries. */
  private static final int COLUMN_COST = 8;

  /** Below this share of curved rows, a copy of those alone repays its making. */
  private static final double MOSTLY_CURVED = 0.75;

  private final SparseLines columns;
  private final RowCurvatures curvatures;
  private final double[] centres;
  private final double[] added;
  private final int outputs;

  /** Where each half starts, and where the last ends. */
  private final int[] cuts;

  /** Each half's share of the margins, row by row; last comes what centring takes from all. */
  private final double[][] margins;

  /** Takes what the solver subtracts from each column, and the diagonal. */
  HessianProducts(SparseLines all, RowCurvatures curvatures, double[] centres, double[] added) {
    // At a kink most rows have no curvature.
    double[] weights = curvatures.weights()[0];
    long curved = Arrays.stream(weights).filter(weight -> weight > 0).count();
    boolean thin = curvatures.weights().length == 1 && curved < MOSTLY_CURVED * weights.length;
    this.columns = thin ? all.where(weights) : all;
    this.curvatures = curvatures;
    this.centres = centres;
    this.added = added;
    this.outputs = curvatures.weights().length;
    this.cuts = new int[] {0, columns.middle(COLUMN_COST), columns.count()};
    this.margins = new double[HALVES][(curvatures.rows() + 1) * outputs];
  }

  @Override
  public void multiply(double[] v, double[] product) {
    IntStream.range(0, HALVES).parallel().forEach(half -> sumMargins(half, v));
    double[] totals = weighMargins();
    IntStream.range(0, HALVES).parallel().forEach(half -> sumColumns(half, v, totals, product));
  }

  private void sumMargins(int half, double[] v) {
    double[] sum = margins[half];
    Arrays.fill(sum, 0);
    int shifts = sum.length - outputs;
    RunRow column = new RunRow(outputs);
    double[] run = new double[outputs];
    for (int j = cuts[half]; j < cuts[half + 1]; j++) {
      for (int k = 0; k < outputs; k++) {
        run[k] = v[j * outputs + k];
        sum[shifts + k] += centres[j] * run[k];
      }
      if (outputs == 1) {
        columns.addTo(j, run[0], sum);
      } else {
        columns.load(j, column);
        column.addTo(run, sum);
      }
    }
  }

  /** Leaves each row's margins times its curvature in the first half's, and returns their sum. */
  private double[] weighMargins() {
    double[] first = margins[0];
    double[] second = margins[1];
    int shifts = first.length - outputs;
    double[] row = new double[outputs];
    double[] totals = new double[outputs];
    for (int i = 0, at = 0; at < shifts; i++, at += outputs) {
      for (int k = 0; k < outputs; k++) {
        row[k] = first[at + k] + second[at + k] - first[shifts + k] - second[shifts + k];
      }
      curvatures.multiply(i, row);
      for (int k = 0; k < outputs; k++) {
        first[at + k] = row[k];
        totals[k] += row[k];
      }
    }
    return totals;
  }

  private void sumColumns(int half, double[] v, double[] totals, double[] product) {
    RunRow column = new RunRow(outputs);
    double[] run = new double[outputs];
    for (int j = cuts[half]; j < cuts[half + 1]; j++) {
      if (outputs == 1) {
        run[0] = columns.dot(j, margins[0]);
      } else {
        columns.load(j, column);
        column.multiply(margins[0], run);
      }
      for (int k = 0, at = j * outputs; k < outputs; k++, at++) {
        product[at] = added[at] * v[at] + run[k] - centres[j] * totals[k];
      }
    }
  }
}
