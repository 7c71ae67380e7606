package rpdg.problem.glm;

import org.apache.commons.math3.special.Gamma;

/** The label is a share of successes, and the weight is the number of trials. */
public record BinomialDistribution() implements Distribution {
  @Override
  public String label() {
    return "binomial";
  }

  @Override
  public double variance(double mean) {
    return mean * (1 - mean);
  }

  @Override
  public double deviance(double label, double mean) {
    return 2 * (timesLog(label, label / mean) + timesLog(1 - label, (1 - label) / (1 - mean)));
  }

  /** As in R, trials and successes are rounded to whole numbers. */
  @Override
  public double logLikelihood(double label, double mean, double weight, double dispersion) {
    double trials = Math.rint(weight);
    double successes = Math.rint(weight * label);
    double failures = trials - successes;
    double ways =
        successes == 0 || failures == 0
            ? 0
            : Gamma.logGamma(trials + 1)
                - Gamma.logGamma(successes + 1)
                - Gamma.logGamma(failures + 1);
    return ways + timesLog(successes, mean) + timesLog(failures, 1 - mean);
  }

  @Override
  public double project(double mean) {
    return Math.min(1 - INSIDE, Distribution.super.project(mean));
  }

  private static double timesLog(double factor, double x) {
    return factor == 0 ? 0 : factor * Math.log(x);
  }
}
