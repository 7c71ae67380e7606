package rpdg.problem.loss;

import java.util.Optional;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;

/**
 * Half the unit deviance where the variance is {@code mean^p} and the margin {@code mean^q}, for
 * the pairs that {@link Squared} and {@link Tweedie} leave. With r the derivative of {@code
 * log(mean)} in the margin, and {@code a = 2 - p - q}:
 *
 * <pre>
 * slope = mean^(1 - p) r (mean - label)
 * curvature = mean^(1 - p) r^2 (a mean + (1 - a) label)
 * </pre>
 *
 * So it is convex if a is from 0 to 1.
 */
record PowerDeviance(TweedieDistribution distribution, PowerLink link) implements Loss {
  @Override
  public String name() {
    return distribution.label() + " by " + link.label();
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(distribution, link));
  }

  @Override
  public boolean convex() {
    return new Glm(distribution, link).convex();
  }

  /** Only a Gaussian mean may be negative, as it is under the inverse link. */
  @Override
  public boolean positiveMargins() {
    return link.power() != 0 && !(distribution.power() == 0 && link.equals(PowerLink.INVERSE));
  }

  private boolean outside(double margin) {
    return positiveMargins() && !(margin > 0);
  }

  @Override
  public double value(double margin, double label) {
    double value = distribution.deviance(label, link.mean(margin)) / 2;
    return outside(margin) || Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
  }

  @Override
  public double slope(double margin, double label) {
    if (outside(margin)) {
      return Double.NEGATIVE_INFINITY;
    }
    double mean = link.mean(margin);
    return weighted(mean, 1, -label) * rate(margin);
  }

  /** Where the loss is not convex, this is its expectation over the labels: Fisher's scoring. */
  @Override
  public double curvature(double margin, double label) {
    return convex() ? Math.max(0, secondDerivative(margin, label)) : bent(margin, 1, 0);
  }

  @Override
  public double secondDerivative(double margin, double label) {
    return bent(margin, exponent(), (1 - exponent()) * label);
  }

  private double bent(double margin, double ofMean, double rest) {
    double rate = rate(margin);
    return outside(margin) ? 0 : weighted(link.mean(margin), ofMean, rest) * rate * rate;
  }

  /** {@code mean^(1 - p) (ofMean mean + rest)}, also where the mean has left a double's range. */
  private double weighted(double mean, double ofMean, double rest) {
    double power = distribution.power();
    double value = PowerLink.raise(mean, 1 - power) * (ofMean * mean + rest);
    if (!Double.isNaN(value)) {
      return value;
    }
    return (ofMean == 0 ? 0 : ofMean * PowerLink.raise(mean, 2 - power))
        + (rest == 0 ? 0 : rest * PowerLink.raise(mean, 1 - power));
  }

  private double rate(double margin) {
    return link.power() == 0 ? 1 : 1 / (link.power() * margin);
  }

  private double exponent() {
    return 2 - (distribution.power() + link.power());
  }

  /**
   * In {@code log(mean / label)}, the slope is a multiple of a {@link Tweedie} loss's at label 1.
   */
  @Override
  public double conjugate(double slope, double label) {
    if (!convex()) {
      throw new UnsupportedOperationException("No gap is made from a loss that is not convex");
    }
    double a = Math.max(0, Math.min(1, exponent()));
    double pull = link.power() * slope;
    if (slope == 0 || (label == 0 && a == 0)) {
      return 0;
    }
    double mean =
        label == 0 ? Math.pow(pull, 1 / a) : label * ratio(a, pull / PowerLink.raise(label, a));
    double conjugate = slope * link.margin(mean) - distribution.deviance(label, mean) / 2;
    return Double.isNaN(conjugate) ? Double.POSITIVE_INFINITY : conjugate;
  }

  /** Solves {@code ratio^a - ratio^(a - 1) = pull}. */
  private static double ratio(double a, double pull) {
    if (a == 0 || a == 1) {
      return a == 1 ? 1 + pull : 1 / (1 - pull);
    }
    return Math.exp(SlopeInverse.margin(new Tweedie(2 - a), pull, 1));
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  /** The curvature's two terms are powers of the margin or, under the log link, of the mean. */
  @Override
  public double curvatureRange() {
    double q = link.power();
    double a = exponent();
    double steepest =
        q == 0
            ? Math.max(Math.abs(a), Math.abs(a - 1))
            : Math.max(Math.abs(a / q - 1), Math.abs((a - 1) / q - 1));
    return 1 / Math.max(1, steepest);
  }

  @Override
  public double marginUnit(double margin) {
    return link.power() == 0 ? 1 : Math.abs(margin);
  }

  @Override
  public int outward(double label) {
    return label != 0 || link.power() > 0 ? 0 : link.power() == 0 ? -1 : positiveMargins() ? 1 : 0;
  }

  @Override
  public double constantMargin(double meanLabel) {
    double margin = link.margin(meanLabel);
    return Double.isFinite(margin) && Double.isFinite(value(margin, meanLabel))
        ? margin
        : link.margin(meanLabel == 0 ? 1 : Math.abs(meanLabel));
  }

  @Override
  public Labels labels() {
    double power = distribution.power();
    return power == 0 ? Labels.SIGNED : power < 2 ? Labels.NON_NEGATIVE : Labels.POSITIVE;
  }
}
