package rpdg.data.sweep;

import java.io.Serializable;

/**
 * Which rows a curvature is taken from.
 *
 * @param batches the share of batches, evenly spaced, that the Gram matrix is summed over
 * @param diagonalToo whether the other batches are not read at all, even for the diagonal
 * @param longRows the share of a partition's rows to draw, for each Gram matrix, from its long rows
 * @param linear with {@code quadratic}, gives a row's squared length once it is centred and scaled:
 *     {@code linear[0] + <linear[1...], row> + <quadratic[1...], squared row>}; both are empty when
 *     all long rows are taken
 */
public record Thinning(
    double batches,
    boolean diagonalToo,
    double longRows,
    double[] linear,
    double[] quadratic,
    long seed)
    implements Serializable {

  /** Every row. */
  public static final Thinning NONE = new Thinning(1, false, 1, new double[0], new double[0], 0);

  boolean drawsLongRows() {
    return linear.length > 0;
  }
}
