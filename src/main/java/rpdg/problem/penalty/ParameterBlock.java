package rpdg.problem.penalty;

import java.util.Arrays;
import java.util.stream.Stream;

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
  /** A hash of the features and their penalty, which is the same in every run. */
  public int fingerprint() {
    Stream<Object[]> rows =
        quadratic.rows().stream().map(row -> new Object[] {row.indices(), row.entries()});
    return Arrays.deepHashCode(new Object[] {features, l2, rows.toArray()});
  }

  boolean has(int feature) {
    return Arrays.binarySearch(features, feature) >= 0;
  }
}
