package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.block.RunRow;
import rpdg.data.block.SparseLines;
import rpdg.linalg.Kernels;

/**
 * Multiplies by the Hessian of the gathered rows plus a diagonal. Its vectors have the outputs
 * interleaved, so that a row's entry touches one run of memory, and are in the rows' units.
 */
final class HessianProducts {
  /**
   * Rows are cut into two runs, a thread each, whatever the driver's cores, so that the bits
   * repeat.
   */
  private static final int RUNS = 2;

  private final SparseLines rows;
  private final RowCurvatures curvatures;
  private final RunRow centres;
  private final double[] added;
  private final int outputs;

  /** The rows that have any curvature. */
  private final int[] curved;

  /** One for each run. */
  private final double[][] sums;

  /** Takes what the solver subtracts from each column, and the diagonal. */
  HessianProducts(SparseLines rows, RowCurvatures curvatures, double[] centres, double[] added) {
    this.rows = rows;
    this.curvatures = curvatures;
    this.added = added;
    this.outputs = curvatures.weights().length;
    this.centres = new RunRow(outputs);
    this.centres.clear(centres.length);
    for (int j = 1; j < centres.length; j++) {
      this.centres.add(j, centres[j]);
    }
    this.curved =
        IntStream.range(0, rows.count())
            .filter(i -> outputs > 1 || curvatures.weights()[0][i] > 0)
            .toArray();
    this.sums = new double[RUNS][added.length];
  }

  /** Sets {@code product}. It borrows the intercepts of v, and gives them back. */
  void multiply(double[] v, double[] product) {
    double[] intercepts = Arrays.copyOf(v, outputs);
    double[] shifts = new double[outputs];
    centres.multiply(v, shifts);
    Kernels.BEST.axpy(-1, shifts, 0, v, 0, outputs);
    IntStream.range(0, RUNS).parallel().forEach(run -> addRun(run, v));
    System.arraycopy(intercepts, 0, v, 0, outputs);

    for (int at = 0; at < product.length; at++) {
      product[at] = added[at] * v[at] + sums[0][at] + sums[1][at];
    }
    Arrays.setAll(shifts, k -> -sums[0][k] - sums[1][k]);
    centres.addTo(shifts, product);
  }

  private void addRun(int run, double[] v) {
    Arrays.fill(sums[run], 0);
    double[] margins = new double[outputs];
    RunRow row = new RunRow(outputs);
    long count = curved.length;
    for (int at = (int) (count * run / RUNS); at < count * (run + 1) / RUNS; at++) {
      int i = curved[at];
      if (outputs == 1) {
        rows.addTo(i, curvatures.weights()[0][i] * rows.dot(i, v), sums[run]);
      } else {
        rows.load(i, row);
        row.multiply(v, margins);
        curvatures.multiply(i, margins);
        row.addTo(margins, sums[run]);
      }
    }
  }
}
