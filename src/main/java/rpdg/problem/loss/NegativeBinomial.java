package rpdg.problem.loss;

import java.util.Optional;
import rpdg.linalg.Elementary;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.NegativeBinomialDistribution;
import rpdg.problem.glm.PowerLink;

/**
 * Half the unit deviance of counts with the mean {@code e^margin} and the variance {@code mean +
 * mean^2 / theta}.
 *
 * @param estimated whether the fit chooses theta, so that this one is only its latest value
 */
public record NegativeBinomial(double theta, boolean estimated) implements Estimable {
  public static final LossParameter THETA =
      new LossParameter(
          "theta",
          LossParameter.ESTIMATE,
          "above 0",
          theta -> theta > 0,
          "The variance is mean + mean^2 / theta. By default it is estimated.");

  /** Beyond this margin the mean is near overflow, and the loss is a straight line. */
  private static final double STRAIGHT = 600;

  /** Takes theta, or {@link LossParameter#ESTIMATE}. */
  public static NegativeBinomial of(double theta) {
    return theta == LossParameter.ESTIMATE
        ? new NegativeBinomial(1, true)
        : new NegativeBinomial(theta, false);
  }

  @Override
  public String name() {
    return estimated ? "negative-binomial" : "negative-binomial " + theta;
  }

  public NegativeBinomialDistribution distribution() {
    return new NegativeBinomialDistribution(theta);
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(distribution(), PowerLink.LOG));
  }

  private static double mean(double margin) {
    return Math.exp(Math.min(margin, STRAIGHT));
  }

  @Override
  public double value(double margin, double label) {
    double beyond = theta * Math.max(0, margin - STRAIGHT);
    return distribution().deviance(label, mean(margin)) / 2 + beyond;
  }

  @Override
  public double parameter() {
    return theta;
  }

  @Override
  public NegativeBinomial with(double parameter, boolean estimated) {
    return new NegativeBinomial(parameter, estimated);
  }

  @Override
  public void addParameterDerivatives(double margin, double label, double weight, double[] sums) {
    distribution().addThetaDerivatives(label, Math.exp(margin), weight, sums);
  }

  /** Here the variance is Poisson's, but for rounding in theta's score. */
  @Override
  public double greatestParameter(double meanLabel) {
    return 1e7 * Math.max(1, meanLabel);
  }

  @Override
  public String infiniteEstimate() {
    return "The labels vary no more than Poisson's distribution allows, so the likeliest theta is"
        + " infinite and the size of the one given is arbitrary. Fit a Poisson model.";
  }

  @Override
  public double leastLogLoss(double label) {
    return -distribution().logLikelihood(label, label, 1, 1);
  }

  @Override
  public double slope(double margin, double label) {
    double mean = mean(margin);
    return (mean - label) / (mean + theta) * theta;
  }

  @Override
  public double curvature(double margin, double label) {
    double mean = mean(margin);
    return (label + theta) * (mean / (mean + theta)) * (theta / (mean + theta));
  }

  @Override
  public double conjugate(double slope, double label) {
    double ofLabel =
        label == 0
            ? Elementary.xLogX(slope)
            : slope * Math.log(label) + label * Elementary.xLogXAbove1(slope / label);
    return ofLabel + theta * Elementary.xLogXAbove1(-slope / theta);
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double constantMargin(double meanLabel) {
    return Tweedie.POISSON.constantMargin(meanLabel);
  }

  @Override
  public Labels labels() {
    return Labels.NON_NEGATIVE;
  }
}
