package rpdg.problem.glm;

import java.io.Serializable;

/** A distribution and a link. Everything here is for a row of weight 1, at dispersion 1. */
public record Glm(Distribution distribution, MeanLink link) implements Serializable {
  /** The prediction, within the distribution's range. */
  public double mean(double margin) {
    return distribution.project(link.mean(margin));
  }

  /** The log-likelihood's derivative in the margin. */
  public double score(double margin, double label) {
    double mean = mean(margin);
    return (label - mean) * (link.derivative(margin) / distribution.variance(mean));
  }

  /** Fisher's information about the margin, which R calls the working weight. */
  public double information(double margin) {
    double derivative = link.derivative(margin);
    return derivative * (derivative / distribution.variance(mean(margin)));
  }

  /** Whether the deviance is convex in the margin for every label. */
  public boolean convex() {
    if (!(link instanceof PowerLink by)) {
      return true;
    }
    if (!(distribution instanceof TweedieDistribution tweedie)) {
      return by.power() == 0;
    }
    // Two decimals that add up to 1 or 2 may miss it by a rounding.
    double sum = tweedie.power() + by.power();
    return tweedie.power() == 0 ? by.power() == 1 : sum >= 1 - 1e-15 && sum <= 2 + 1e-15;
  }

  /** Such as "the gamma family with the inverse link". */
  public String describe() {
    return "the " + distribution.label() + " family with the " + link.label() + " link";
  }
}
