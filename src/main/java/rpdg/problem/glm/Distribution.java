package rpdg.problem.glm;

import java.io.Serializable;

/** How a label varies about its mean. The functions are those of a family of R's {@code glm}. */
public sealed interface Distribution extends Serializable
    permits TweedieDistribution, BinomialDistribution, NegativeBinomialDistribution {
  /**
   * What stands in for a mean at or beyond the end of its range is this far inside, as in MLlib.
   */
  double INSIDE = 1e-16;

  /** Such as {@code gamma} or {@code tweedie 1.5}. It is stored: never change it. */
  String label();

  /** The variance at dispersion 1. */
  double variance(double mean);

  /** The deviance of a row of weight 1. */
  double deviance(double label, double mean);

  /**
   * A row's whole term in R's {@code logLik}, its weight included; NaN if the density has no closed
   * form.
   *
   * @param dispersion from {@link #likelihoodDispersion}
   */
  double logLikelihood(double label, double mean, double weight, double dispersion);

  /** Whether the dispersion is 1. Otherwise it is estimated, and counts as a parameter in AIC. */
  default boolean unitDispersion() {
    return true;
  }

  /** The dispersion that R puts in the likelihood, from the totals over all rows. */
  default double likelihoodDispersion(double deviance, double rows, double weight) {
    return 1;
  }

  /** A mean, or else the nearest number that can be one. */
  default double project(double mean) {
    return mean <= 0 ? INSIDE : mean;
  }
}
