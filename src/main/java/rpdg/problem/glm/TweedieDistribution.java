package rpdg.problem.glm;

import org.apache.commons.math3.special.Gamma;

/**
 * The variance is a power of the mean.
 *
 * @param power 0 for Gaussian, 1 for Poisson, 2 for gamma, 3 for inverse Gaussian, or any from 1
 */
public record TweedieDistribution(double power) implements Distribution {
  public static final TweedieDistribution GAUSSIAN = new TweedieDistribution(0);
  public static final TweedieDistribution POISSON = new TweedieDistribution(1);
  public static final TweedieDistribution GAMMA = new TweedieDistribution(2);

  @Override
  public String label() {
    return power == 0
        ? "gaussian"
        : power == 1 ? "poisson" : power == 2 ? "gamma" : "tweedie " + power;
  }

  @Override
  public double variance(double mean) {
    return PowerLink.raise(mean, power);
  }

  @Override
  public double deviance(double label, double mean) {
    if (power == 0) {
      return (label - mean) * (label - mean);
    }
    if (label == 0) {
      return 2 * PowerLink.raise(mean, 2 - power) / (2 - power);
    }
    // In terms of mean / label, so that a close fit loses no digits.
    double ratio = mean / label;
    double log = Math.log(ratio);
    double half = growth(2 - power, ratio, log) - growth(1 - power, ratio, log);
    return 2 * PowerLink.raise(label, 2 - power) * Math.max(0, half);
  }

  /** {@code (ratio^rate - 1) / rate}, with its limit at rate 0. */
  private static double growth(double rate, double ratio, double log) {
    if (Math.abs(rate) == 1) {
      return rate > 0 ? ratio - 1 : (ratio - 1) / ratio;
    }
    return rate == 0 ? log : Math.expm1(rate * log) / rate;
  }

  @Override
  public double logLikelihood(double label, double mean, double weight, double dispersion) {
    if (power == 0) {
      double variance = dispersion / weight;
      return -(Math.log(2 * Math.PI * variance) + deviance(label, mean) / variance) / 2;
    }
    if (power == 1) {
      return weight
          * ((label == 0 ? 0 : label * Math.log(mean)) - mean - Gamma.logGamma(label + 1));
    }
    if (power == 2) {
      double shape = 1 / dispersion;
      double scaled = shape * label / mean;
      return weight * (shape * Math.log(scaled) - scaled - Math.log(label) - Gamma.logGamma(shape));
    }
    if (power == 3) {
      double spread = Math.log(2 * Math.PI * dispersion * variance(label));
      return -weight * (spread + deviance(label, mean) / dispersion) / 2;
    }
    return Double.NaN;
  }

  @Override
  public boolean unitDispersion() {
    return power == 1;
  }

  @Override
  public double likelihoodDispersion(double deviance, double rows, double weight) {
    return power == 1 ? 1 : deviance / (power == 0 ? rows : weight);
  }

  @Override
  public double project(double mean) {
    return power == 0 ? mean : Distribution.super.project(mean);
  }
}
