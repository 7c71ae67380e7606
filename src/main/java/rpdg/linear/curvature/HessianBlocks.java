package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;

/**
 * The loss's second derivatives at a point, as far as a metric of dense blocks uses them.
 *
 * @param indices for each block, the ascending parameters that it covers; no two blocks share one
 * @param blocks full row-major matrices
 * @param diagonal the diagonal over all parameters
 */
public record HessianBlocks(int[][] indices, double[][] blocks, double[] diagonal) {
  /** The parameters that the blocks cover. */
  IntStream covered() {
    return Arrays.stream(indices).flatMapToInt(Arrays::stream);
  }

  /**
   * Adds another reading's one block, less its first parameter: the intercept, which this one has.
   */
  HessianBlocks with(HessianBlocks tile) {
    int order = tile.indices[0].length;
    double[] block = new double[(order - 1) * (order - 1)];
    for (int i = 1; i < order; i++) {
      System.arraycopy(tile.blocks[0], i * order + 1, block, (i - 1) * (order - 1), order - 1);
    }
    return new HessianBlocks(
        ArrayUtils.add(indices, Arrays.copyOfRange(tile.indices[0], 1, order)),
        ArrayUtils.add(blocks, block),
        diagonal);
  }

  /** The sum with another curvature of the same parameters. */
  HessianBlocks plus(HessianBlocks other) {
    double[][] sums = new double[blocks.length][];
    Arrays.setAll(sums, b -> Vectors.plus(blocks[b], 1, other.blocks[b]));
    return new HessianBlocks(indices, sums, Vectors.plus(diagonal, 1, other.diagonal));
  }

  /** A multiple of this, plus a diagonal matrix. */
  HessianBlocks scaled(double factor, double[] added) {
    double[][] scaled = new double[blocks.length][];
    for (int b = 0; b < blocks.length; b++) {
      scaled[b] = Vectors.times(factor, blocks[b]);
      for (int i = 0, order = indices[b].length; i < order; i++) {
        scaled[b][i * order + i] += added[indices[b][i]];
      }
    }
    return new HessianBlocks(indices, scaled, Vectors.plus(added, factor, diagonal));
  }

  double[] times(double[] v) {
    double[] product = new double[v.length];
    Arrays.setAll(product, j -> diagonal[j] * v[j]);
    for (int b = 0; b < blocks.length; b++) {
      double[] part = Vectors.gather(v, indices[b]);
      for (int i = 0; i < part.length; i++) {
        product[indices[b][i]] = Kernels.BEST.dot(blocks[b], i * part.length, part, 0, part.length);
      }
    }
    return product;
  }
}
