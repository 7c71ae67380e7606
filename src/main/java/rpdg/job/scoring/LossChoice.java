package rpdg.job.scoring;

import java.io.Serializable;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.problem.loss.Labels;

/** A loss by name, with the numbers that shape it. Each loss reads at most one of them. */
public record LossChoice(String name, double quantile, double epsilon, double variancePower)
    implements Serializable {

  /** A new estimator for this loss. Refuses an unknown name, or a number out of range. */
  public RpdgEstimator<?, ?> estimator() {
    return Estimators.forLoss(name, new Estimators.Shape(quantile, epsilon, variancePower));
  }

  /** The labels that the loss takes. */
  public Labels labels() {
    return estimator().recipe().labels();
  }

  boolean givesProbabilities() {
    return name.equals("logistic");
  }

  /** Tweedie's power for a loss with a log link, and else NaN. */
  double logLinkPower() {
    return switch (name) {
      case "poisson" -> 1;
      case "gamma" -> 2;
      case "tweedie" -> variancePower;
      default -> Double.NaN;
    };
  }
}
