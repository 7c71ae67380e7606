package rpdg.problem.penalty;

import java.util.Arrays;

/**
 * Features whose coefficients b have a penalty of their own, {@code l2 |b|^2 / 2 + quadratic(b)},
 * in place of the model's. It is in the data's units, and the same for every class. A feature that
 * never varies counts as 0 in it.
 *
 * @param name what checkpoints and messages call the block
 * @param features ascending columns of the data, which no other block has
 * @param quadratic over the positions in {@code features}
 */
public record ParameterBlock(String name, int[] features, double l2, SparseQuadratic quadratic) {
  boolean has(int feature) {
    return Arrays.binarySearch(features, feature) >= 0;
  }
}
