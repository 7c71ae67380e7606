package rpdg.problem.penalty;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Features whose coefficients b have a penalty of their own, {@code l2 |b|^2 / 2 + strength
 * quadratic(b)}, in place of the model's. It is in the data's units, and the same for every class.
 * A feature that never varies counts as 0 in it.
 *
 * @param name what checkpoints and messages call the block
 * @param features ascending columns of the data, which no other block has
 * @param quadratic over the positions in {@code features}. If the strength is estimated, its rank
 *     must be the lesser of its rows and the positions that they have
 * @param estimated whether a fit chooses the strength, so that this one is only its latest value.
 *     The penalty is then a prior, and counts in the standard errors as one
 * @param sign 1 or -1 if the coefficients must have that sign, to give a curve its shape; else 0
 */
public record ParameterBlock(
    String name,
    int[] features,
    double l2,
    SparseQuadratic quadratic,
    double strength,
    boolean estimated,
    int sign)
    implements Serializable {
  /** A block whose penalty is given. */
  public ParameterBlock(String name, int[] features, double l2, SparseQuadratic quadratic) {
    this(name, features, l2, quadratic, 1, false, 0);
  }

  /** A block whose strength is to be estimated. */
  public static ParameterBlock smooth(
      String name, int[] features, SparseQuadratic roughness, int sign) {
    return new ParameterBlock(name, features, 0, roughness, 1, true, sign);
  }

  public ParameterBlock at(double other) {
    return new ParameterBlock(name, features, l2, quadratic, other, estimated, sign);
  }

  /**
   * A hash of the features and of what is given of their penalty, which is the same in every run.
   */
  public int fingerprint() {
    Stream<Object[]> rows =
        quadratic.rows().stream().map(row -> new Object[] {row.indices(), row.entries()});
    return Arrays.deepHashCode(
        new Object[] {features, l2, estimated ? 1 : strength, rows.toArray()});
  }

  public boolean has(int feature) {
    return Arrays.binarySearch(features, feature) >= 0;
  }
}
