package rpdg.problem.glm;

import java.util.Locale;
import org.apache.commons.math3.special.Erf;

/** The links whose mean is a distribution function of the margin. */
public enum ProbabilityLink implements MeanLink {
  LOGIT,
  PROBIT,
  CLOGLOG;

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
}
