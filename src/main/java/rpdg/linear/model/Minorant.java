package rpdg.linear.model;

/**
 * Affine minorants of the unsmoothed loss, from a dual point scaled to several levels: the loss at
 * any y is at least {@code supports[l] + levels[l] <gradient, y - x>}.
 *
 * @param levels descending from 1 to 0
 */
public record Minorant(double[] x, double[] gradient, double[] levels, double[] supports) {
  /** The support at any level. A mean of two minorants is a minorant, so this one is safe. */
  public double support(double level) {
    int l = 1;
    while (levels[l] > level) {
      l++;
    }
    double share = (levels[l - 1] - level) / (levels[l - 1] - levels[l]);
    return supports[l - 1] + share * (supports[l] - supports[l - 1]);
  }
}
