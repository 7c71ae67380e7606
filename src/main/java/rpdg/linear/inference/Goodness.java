package rpdg.linear.inference;

/**
 * How well a model fits, by R's definitions.
 *
 * @param rows those of positive weight
 * @param parameters the estimated coefficients; under a ridge, their effective number
 * @param dispersion 1 where the family fixes it, and else {@code pearsonDispersion}
 * @param pearsonDispersion Pearson's statistic over the rows less the parameters
 * @param logLikelihood NaN for a family without a density in closed form
 * @param furtherParameters those of the likelihood beside the coefficients, such as a variance
 */
public record Goodness(
    long rows,
    double parameters,
    double dispersion,
    double pearsonDispersion,
    double deviance,
    double logLikelihood,
    int furtherParameters) {

  public double aic() {
    return 2 * (parameters + furtherParameters) - 2 * logLikelihood;
  }

  public double bic() {
    return Math.log((double) rows) * (parameters + furtherParameters) - 2 * logLikelihood;
  }
}
