package rpdg.problem.glm;

import org.apache.commons.math3.special.Beta;

/**
 * Counts with the variance {@code mean + mean^2 / theta}.
 *
 * @param theta finite and above 0. Poisson's distribution is the limit at infinity
 */
public record NegativeBinomialDistribution(double theta) implements Distribution {
  /** An estimate's last bits vary by processor, so the label leaves them out. */
  @Override
  public String label() {
    return "negative-binomial " + (float) theta;
  }

  @Override
  public double variance(double mean) {
    return mean + mean * mean / theta;
  }

  @Override
  public double deviance(double label, double mean) {
    if (label == 0) {
      return 2 * theta * Math.log1p(mean / theta);
    }
    // Each of the two terms is 0 or more, and they are small together.
    double excess = (mean - label) / (mean + theta);
    double ofLabel =
        shortfall(theta / label * excess, mean / label * (label + theta) / (mean + theta));
    double ofTheta = shortfall(-excess, (label + theta) / (mean + theta));
    return 2 * (label * ofLabel + theta * ofTheta);
  }

  /** {@code x - log(1 + x)}, given both x and 1 + x with all their digits. */
  private static double shortfall(double x, double onePlus) {
    return Math.max(0, x - (x > -0.5 ? Math.log1p(x) : Math.log(onePlus)));
  }

  @Override
  public double logLikelihood(double label, double mean, double weight, double dispersion) {
    double ofZero = -theta * Math.log1p(mean / theta);
    if (label == 0) {
      return weight * ofZero;
    }
    double ways = -Beta.logBeta(theta, label) - Math.log(label);
    return weight * (ofZero + ways - label * Math.log1p(theta / mean));
  }
}
