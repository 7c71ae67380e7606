package rpdg.linear.strength;

/**
 * The variance of a row of weight 1, or what it is estimated from.
 *
 * @param deviance the variance if that is known. Otherwise Pearson's statistic at a working
 *     quadratic's point, plus the energies of any priors that the quadratic holds
 * @param freedom the rows less the coefficients without a prior; infinite if the variance is known
 */
public record Dispersion(double deviance, double freedom) {
  /** Less of a deviance than this share may be the rounding of its fall. */
  private static final double LEAST_LEFT = 1e-11;

  public static Dispersion known(double variance) {
    return new Dispersion(variance, Double.POSITIVE_INFINITY);
  }

  /** The estimate of restricted maximum likelihood, after some change in the objective. */
  double after(double change) {
    double left = Math.max(deviance + 2 * change, LEAST_LEFT * deviance);
    return Math.max(Double.MIN_NORMAL, Double.isInfinite(freedom) ? deviance : left / freedom);
  }
}
