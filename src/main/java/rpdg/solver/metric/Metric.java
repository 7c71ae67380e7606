package rpdg.solver.metric;

import java.util.Arrays;
import rpdg.solver.linalg.Cholesky;
import rpdg.solver.linalg.Kernels;

/** A positive definite matrix M: a dense block for each output, and a diagonal elsewhere. */
final class Metric {
  private final int head;
  private final int[] blockStarts;
  private final double[][] blocks;
  private final Cholesky[] factors;
  private final double[] diagonal;

  private Metric(
      int head, int[] blockStarts, double[][] blocks, Cholesky[] factors, double[] diagonal) {
    this.head = head;
    this.blockStarts = blockStarts;
    this.blocks = blocks;
    this.factors = factors;
    this.diagonal = diagonal;
  }

  /** The curvature plus a diagonal. Nothing is factorised until a face is selected. */
  static Metric of(Curvature curvature, Shape shape, double[] added) {
    int head = curvature.head();
    double[] diagonal = new double[shape.dimension()];
    for (int j = 0; j < diagonal.length; j++) {
      double sum =
          curvature.diagonal()[j]
                  * (j % shape.stride() < head ? 1 : rpdg.solver.Tune.get("tail", 1))
              + added[j];
      diagonal[j] = sum > Double.MIN_NORMAL ? sum : 1;
    }
    int[] starts = new int[shape.outputs()];
    double[][] blocks = new double[shape.outputs()][];
    Cholesky[] factors = new Cholesky[shape.outputs()];
    for (int k = 0; k < starts.length; k++) {
      starts[k] = k * shape.stride();
      blocks[k] = curvature.blocks()[k].clone();
      for (int j = 0; j < head; j++) {
        // A block from sampled rows may have missed a rare column; the exact diagonal has not.
        double sampled = blocks[k][j * head + j] + added[starts[k] + j];
        double exact = diagonal[starts[k] + j];
        diagonal[starts[k] + j] = sampled < exact / 2 ? exact : sampled;
        blocks[k][j * head + j] = diagonal[starts[k] + j];
      }
      factors[k] = new Cholesky(blocks[k], head);
    }
    return new Metric(head, starts, blocks, factors, diagonal);
  }

  /** Marks the places that the dense blocks cover. */
  void markBlocks(boolean[] places) {
    for (int start : blockStarts) {
      Arrays.fill(places, start, start + head, true);
    }
  }

  /** The submatrix at ascending places that include the blocks'. It shares this one's factors. */
  Metric restrictedTo(int[] places) {
    int[] starts = Arrays.stream(blockStarts).map(at -> Arrays.binarySearch(places, at)).toArray();
    double[] part = Arrays.stream(places).mapToDouble(j -> diagonal[j]).toArray();
    return new Metric(head, starts, blocks, factors, part);
  }

  double[] times(double[] v) {
    double[] product = new double[v.length];
    for (int j = 0; j < v.length; j++) {
      product[j] = diagonal[j] * v[j];
    }
    for (int k = 0; k < blocks.length; k++) {
      int start = blockStarts[k];
      Arrays.fill(product, start, start + head, 0);
      Kernels.BEST.addRows(blocks[k], 0, head, head, v, start, product, start);
    }
    return product;
  }

  /** Factorises the blocks on a face. See {@link Cholesky#select}. */
  void select(boolean[] free, boolean exact) {
    for (int k = 0; k < factors.length; k++) {
      factors[k].select(free, blockStarts[k], exact);
    }
  }

  /** Solves on the selected face, for a right side that is 0 off it. */
  double[] solve(double[] right) {
    double[] solution = new double[right.length];
    for (int j = 0; j < right.length; j++) {
      solution[j] = right[j] / diagonal[j];
    }
    for (int k = 0; k < factors.length; k++) {
      factors[k].solve(right, solution, blockStarts[k]);
    }
    return solution;
  }
}
