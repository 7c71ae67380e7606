package rpdg.problem.loss;

import java.util.Optional;
import rpdg.linalg.Elementary;
import rpdg.problem.glm.BinomialDistribution;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.ProbabilityLink;

/**
 * Half the unit deviance of a share of successes: the log loss of a success and that of a failure,
 * mixed by the label, less the least that this can be. Each link makes both convex.
 */
record BinomialDeviance(ProbabilityLink link) implements Loss {
  private static final Logistic LOGISTIC = new Logistic();

  /** On labels 0 and 1, the logit link gives the function of {@link Logistic}. */
  @Override
  public String name() {
    return link == ProbabilityLink.LOGIT ? LOGISTIC.name() : "binomial by " + link.label();
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(new BinomialDistribution(), link));
  }

  @Override
  public double value(double margin, double label) {
    if (label == 0 || label == 1) {
      return link.logLoss(margin, label == 1);
    }
    return label * shortfall(link.logLoss(margin, true) + Math.log(label))
        + (1 - label) * shortfall(link.logLoss(margin, false) + Math.log1p(-label));
  }

  /** The two outcomes' {@code e^-x - 1} cancel. With them, a close fit loses no digits. */
  private static double shortfall(double x) {
    return Math.max(0, x + Math.expm1(-x));
  }

  @Override
  public double slope(double margin, double label) {
    return (label == 0 ? 0 : label * link.logLossSlope(margin, true))
        + (label == 1 ? 0 : (1 - label) * link.logLossSlope(margin, false));
  }

  @Override
  public double curvature(double margin, double label) {
    return (label == 0 ? 0 : label * link.logLossCurvature(margin, true))
        + (label == 1 ? 0 : (1 - label) * link.logLossCurvature(margin, false));
  }

  @Override
  public void valuesAndSlopes(Batch rows) {
    if (logistic(rows)) {
      LOGISTIC.valuesAndSlopes(rows);
    } else {
      Loss.super.valuesAndSlopes(rows);
    }
  }

  private boolean logistic(Batch rows) {
    boolean classes = link == ProbabilityLink.LOGIT;
    for (int r = 0; classes && r < rows.count; r++) {
      classes = Labels.BINARY.accepts(rows.labels[r]);
    }
    return classes;
  }

  @Override
  public double conjugate(double slope, double label) {
    if (link != ProbabilityLink.LOGIT) {
      return SlopeInverse.conjugate(this, slope, label);
    }
    if (label == 0 || label == 1) {
      return LOGISTIC.conjugate(slope, label);
    }
    return slope * link.margin(label)
        + label * Elementary.xLogXAbove1(slope / label)
        + (1 - label) * Elementary.xLogXAbove1(-slope / (1 - label));
  }

  @Override
  public double maxCurvature() {
    return switch (link) {
      case LOGIT -> LOGISTIC.maxCurvature();
      case PROBIT -> 1;
      case CLOGLOG -> Double.POSITIVE_INFINITY;
    };
  }

  /** Beyond the logit link, a well fitted outcome's curvature fades faster than exponentially. */
  @Override
  public double curvatureRange(double margin, double label) {
    double fading =
        switch (link) {
          case LOGIT -> 0;
          case PROBIT -> Math.max(label > 0 ? margin : 0, label < 1 ? -margin : 0);
          // Further out, that curvature has underflowed.
          case CLOGLOG -> label > 0 ? Math.exp(Math.min(margin, 7)) : 0;
        };
    return 1 / (1 + fading);
  }

  @Override
  public double constantMargin(double meanLabel) {
    double margin = link.margin(meanLabel);
    return Double.isFinite(margin) ? margin : 0;
  }

  @Override
  public Labels labels() {
    return Labels.PROPORTION;
  }
}
