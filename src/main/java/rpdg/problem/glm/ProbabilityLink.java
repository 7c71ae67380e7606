package rpdg.problem.glm;

import java.util.Locale;
import org.apache.commons.math3.special.Erf;

/** The links whose mean is a distribution function of the margin. */
public enum ProbabilityLink implements MeanLink {
  LOGIT,
  PROBIT,
  CLOGLOG;

  /** Beyond this, {@code e^-x} is 0. */
  private static final double UNDERFLOW = 746;

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public double mean(double margin) {
    return switch (this) {
      case LOGIT -> 1 / (1 + Math.exp(-margin));
      case PROBIT -> NormalTail.above(-margin);
      case CLOGLOG -> -Math.expm1(-Math.exp(margin));
    };
  }

  @Override
  public double derivative(double margin) {
    return switch (this) {
      case LOGIT -> mean(margin) * mean(-margin);
      case PROBIT -> NormalTail.density(margin);
      case CLOGLOG -> Math.exp(margin - Math.exp(margin));
    };
  }

  @Override
  public double margin(double mean) {
    return switch (this) {
      case LOGIT -> Math.log(mean / (1 - mean));
      case PROBIT -> Math.sqrt(2) * Erf.erfInv(2 * mean - 1);
      case CLOGLOG -> Math.log(-Math.log1p(-mean));
    };
  }

  /** Minus the logarithm of an outcome's probability, with all its digits in both tails. */
  public double logLoss(double margin, boolean success) {
    double wrong = success ? -margin : margin;
    return switch (this) {
      case LOGIT -> Math.max(wrong, 0) + Math.log1p(Math.exp(-Math.abs(wrong)));
      case PROBIT -> -NormalTail.logAbove(wrong);
      case CLOGLOG -> {
        double rate = Math.exp(margin);
        if (!success) {
          yield rate;
        }
        yield rate < 1 ? -margin - Math.log(share(rate)) : -Math.log1p(-Math.exp(-rate));
      }
    };
  }

  /** The derivative of {@link #logLoss} in the margin. */
  public double logLossSlope(double margin, boolean success) {
    int sign = success ? -1 : 1;
    return switch (this) {
      case LOGIT -> sign * mean(sign * margin);
      case PROBIT -> sign * NormalTail.hazard(sign * margin);
      case CLOGLOG -> {
        double rate = Math.exp(margin);
        yield !success ? rate : rate > UNDERFLOW ? 0 : -Math.exp(-rate) / share(rate);
      }
    };
  }

  /** Its second derivative. */
  public double logLossCurvature(double margin, boolean success) {
    return switch (this) {
      case LOGIT -> derivative(margin);
      case PROBIT -> NormalTail.hazardSlope(success ? -margin : margin);
      case CLOGLOG -> {
        double rate = Math.exp(margin);
        if (!success || rate > UNDERFLOW) {
          yield success ? 0 : rate;
        }
        // Near 0 the difference cancels, and its series is exact to rounding.
        double excess = rate < 1e-4 ? rate / 2 + rate * rate / 12 : 1 / share(rate) - 1;
        yield -logLossSlope(margin, true) * excess;
      }
    };
  }

  /** {@code (1 - e^-rate) / rate}, with its limit at 0. */
  private static double share(double rate) {
    return rate == 0 ? 1 : -Math.expm1(-rate) / rate;
  }
}
