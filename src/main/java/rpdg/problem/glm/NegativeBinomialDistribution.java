package rpdg.problem.glm;

import org.apache.commons.math3.special.Beta;

/**
 * Counts with the variance {@code mean + mean^2 / theta}.
 *
 * @param theta finite and above 0. Poisson's distribution is the limit at infinity
 */
public record NegativeBinomialDistribution(double theta) implements Distribution {
  /** From here, the digamma function's series in these numbers gives 14 digits. */
  private static final double ASYMPTOTIC = 10;

  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730
  };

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

  /**
   * Adds a row's first and second derivative of the log-likelihood in {@code log(theta)}, each
   * times the weight. With g(x) = digamma(x) - log(x), none of the terms is of the order of the
   * label.
   */
  public void addThetaDerivatives(double label, double mean, double weight, double[] sums) {
    double residual = (label - mean) / (mean + theta);
    double first = -shortfall(residual, (label + theta) / (mean + theta));
    double second = residual * residual / (label + theta);
    if (label > 0) {
      first += digammaLessLog(label + theta) - digammaLessLog(theta);
      second += digammaLessLogSlope(label + theta) - digammaLessLogSlope(theta);
    }
    sums[0] += weight * theta * first;
    sums[1] += weight * theta * (first + theta * second);
  }

  /** The digamma function that Spark ships has eight digits, and a large theta cancels as many. */
  private static double digammaLessLog(double x) {
    double sum = 0;
    double far = x;
    for (; far < ASYMPTOTIC; far++) {
      sum -= 1 / far;
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1] / (2 * k)) / (far * far);
    }
    return sum + Math.log(far / x) - 0.5 / far - series;
  }

  private static double digammaLessLogSlope(double x) {
    double sum = 0;
    double far = x;
    for (; far < ASYMPTOTIC; far++) {
      sum += 1 / (far * far);
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1]) / (far * far);
    }
    return sum + (1 / far - 1 / x) + (0.5 / far + series) / far;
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
