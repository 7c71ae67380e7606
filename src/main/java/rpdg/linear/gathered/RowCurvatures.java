package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.linalg.Kernels;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/**
 * The second derivatives D_i of each row's share of the loss, so that the Hessian is the sum of
 * {@code a_i' D_i a_i}. Under several outputs D_i is {@code diag(q) - q p'}, where p is q over its
 * sum.
 *
 * @param weights for each output and row, q; under one output that is all of D_i
 * @param shares for each output and row, p; empty under one output
 */
record RowCurvatures(double[][] weights, double[][] shares) {
  /** For the caution, see {@link Family#curvatures}. */
  static RowCurvatures at(LinearSum sum, List<Block> blocks, double[] x, double caution) {
    Family family = sum.family();
    int outputs = family.outputs();
    int rows = (int) sum.rows();
    RowCurvatures all =
        new RowCurvatures(new double[outputs][rows], new double[outputs == 1 ? 0 : outputs][rows]);
    double[] model = sum.coordinates().toStored(x);
    double inverseWeight = 1 / sum.coordinates().columns().summary().weight();
    int[] firsts = new int[blocks.size()];
    Arrays.setAll(firsts, b -> b == 0 ? 0 : firsts[b - 1] + blocks.get(b - 1).rows());
    IntStream.range(0, blocks.size())
        .parallel()
        .forEach(
            b -> {
              Cursor cursor = new Cursor(blocks.get(b), family);
              cursor.open(blocks.get(b));
              for (int first = firsts[b]; cursor.next(); first += cursor.batch().count) {
                cursor.margins(model);
                all.fill(family, cursor.batch(), first, caution, inverseWeight);
              }
            });
    return all;
  }

  private void fill(Family family, Batch batch, int first, double caution, double inverseWeight) {
    if (shares.length == 0) {
      family.curvatures(batch, caution);
      Kernels.BEST.axpy(inverseWeight, batch.margins, 0, weights[0], first, batch.count);
      return;
    }
    double[] factors = new double[batch.margins.length];
    family.ties(batch, caution, factors);
    for (int r = 0; r < batch.count; r++) {
      double total = 0;
      for (int k = 0; k < shares.length; k++) {
        total += factors[k * Batch.CAPACITY + r];
      }
      for (int k = 0; k < shares.length; k++) {
        weights[k][first + r] = inverseWeight * total * factors[k * Batch.CAPACITY + r];
        shares[k][first + r] = factors[k * Batch.CAPACITY + r] / total;
      }
    }
  }

  int rows() {
    return weights[0].length;
  }

  /** Entry (k, k) of each row's D_i. */
  double[] diagonal(int k) {
    double[] diagonal = weights[k].clone();
    for (int i = 0; shares.length > 0 && i < diagonal.length; i++) {
      diagonal[i] *= 1 - shares[k][i];
    }
    return diagonal;
  }

  /** Replaces a row's margins z with {@code D_i z}. */
  void multiply(int row, double[] margins) {
    double mean = 0;
    for (int k = 0; k < shares.length; k++) {
      mean += shares[k][row] * margins[k];
    }
    for (int k = 0; k < weights.length; k++) {
      margins[k] = weights[k][row] * (margins[k] - mean);
    }
  }
}
