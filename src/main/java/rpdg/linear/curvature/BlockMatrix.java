package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Cholesky;
import rpdg.linalg.Kernels;
import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Layout;

/** A positive definite matrix M: the curvature's dense blocks, and a diagonal elsewhere. */
final class BlockMatrix implements LinearOperator {
  /**
   * Outside the blocks, every row counts with this share of the mean curvature as well. A rare
   * column's own collapses once its few rows are fitted, and the columns of one row move together.
   */
  private static final double MEAN_SHARE = 0.3;

  /** A dense block, and the indices that it covers. */
  private record DenseBlock(int[] indices, double[] matrix, Cholesky factor) {}

  private final DenseBlock[] blocks;
  private final double[] diagonal;

  private BlockMatrix(DenseBlock[] blocks, double[] diagonal) {
    this.blocks = blocks;
    this.diagonal = diagonal;
  }

  /**
   * The curvature plus the ridge and some damping. Nothing is factorised until a face is selected.
   */
  static BlockMatrix of(HessianBlocks curvature, LinearSum sum, double damping) {
    Layout layout = sum.layout();
    double[] added = sum.addedDiagonal(damping);
    double[] variances = sum.scales().variances();
    double[] diagonal = new double[layout.dimension()];
    for (int j = 0; j < diagonal.length; j++) {
      double total = curvature.diagonal()[j] + added[j];
      diagonal[j] = total > Double.MIN_NORMAL ? total : 1;
    }

    DenseBlock[] blocks = new DenseBlock[curvature.blocks().length];
    for (int k = 0; k < blocks.length; k++) {
      int[] indices = curvature.indices()[k];
      int order = indices.length;
      double[] matrix = curvature.blocks()[k].clone();
      sum.penalty()
          .ridge()
          .coupling()
          .restrictedTo(indices)
          .forEachTerm((i, j, term) -> matrix[i * order + j] += i == j ? 0 : term);
      for (int i = 0; i < order; i++) {
        // A block from sampled rows may have missed a rare column; the diagonal has not.
        double sampled = matrix[i * order + i] + added[indices[i]];
        diagonal[indices[i]] = sampled < diagonal[indices[i]] / 2 ? diagonal[indices[i]] : sampled;
        matrix[i * order + i] = diagonal[indices[i]];
      }
      blocks[k] = new DenseBlock(indices, matrix, new Cholesky(matrix, order));
    }
    boolean[] covered = new boolean[diagonal.length];
    curvature.covered().forEach(j -> covered[j] = true);
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      double mean = curvature.diagonal()[start];
      for (int j = 0; j < layout.stride(); j++) {
        diagonal[start + j] += covered[start + j] ? 0 : MEAN_SHARE * mean * variances[j];
      }
    }
    return new BlockMatrix(blocks, diagonal);
  }

  /** One full row-major block, with a positive diagonal. */
  static BlockMatrix dense(double[] matrix, int order) {
    int[] all = IntStream.range(0, order).toArray();
    return new BlockMatrix(
        new DenseBlock[] {new DenseBlock(all, matrix, new Cholesky(matrix, order))},
        Arrays.stream(all).mapToDouble(j -> matrix[j * (order + 1)]).toArray());
  }

  double[] diagonal() {
    return diagonal;
  }

  int blockCount() {
    return blocks.length;
  }

  /** The ascending indices of the dense blocks. */
  int[] covered() {
    return Arrays.stream(blocks)
        .flatMapToInt(block -> Arrays.stream(block.indices))
        .sorted()
        .toArray();
  }

  /** The entries of all dense blocks. */
  double blockEntries() {
    return (double) blocks.length * blocks[0].matrix.length;
  }

  /** The submatrix at ascending indices that include the blocks'. It shares this one's factors. */
  BlockMatrix restrictedTo(int[] indices) {
    DenseBlock[] moved = new DenseBlock[blocks.length];
    for (int k = 0; k < moved.length; k++) {
      int[] at =
          Arrays.stream(blocks[k].indices).map(j -> Arrays.binarySearch(indices, j)).toArray();
      moved[k] = new DenseBlock(at, blocks[k].matrix, blocks[k].factor);
    }
    return new BlockMatrix(moved, Vectors.gather(diagonal, indices));
  }

  @Override
  public void multiply(double[] v, double[] product) {
    multiply(1, v, product);
  }

  /** Writes a multiple of the product with v. */
  void multiply(double factor, double[] v, double[] product) {
    for (int j = 0; j < v.length; j++) {
      product[j] = factor * diagonal[j] * v[j];
    }
    for (DenseBlock block : blocks) {
      int order = block.indices.length;
      double[] part = new double[order];
      for (int i = 0; i < order; i++) {
        if (v[block.indices[i]] != 0) {
          Kernels.BEST.axpy(factor * v[block.indices[i]], block.matrix, i * order, part, 0, order);
        }
      }
      Vectors.scatter(part, block.indices, product);
    }
  }

  /** Factorises the blocks on a face. See {@link Cholesky#select}. */
  void select(boolean[] free, boolean exact) {
    for (DenseBlock block : blocks) {
      boolean[] part = new boolean[block.indices.length];
      for (int i = 0; i < part.length; i++) {
        part[i] = free[block.indices[i]];
      }
      block.factor.select(part, exact);
    }
  }

  /** Solves on the selected face, for a right side that is 0 off it. */
  double[] solve(double[] right) {
    double[] solution = new double[right.length];
    solve(right, solution);
    return solution;
  }

  void solve(double[] right, double[] solution) {
    for (int j = 0; j < right.length; j++) {
      solution[j] = right[j] / diagonal[j];
    }
    for (DenseBlock block : blocks) {
      Vectors.scatter(
          block.factor.solve(Vectors.gather(right, block.indices)), block.indices, solution);
    }
  }
}
