package rpdg.data.inference;

import java.io.Serializable;
import java.util.Optional;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;

/**
 * A loss that is half the deviance of a generalised linear model. Scores come from the loss, which
 * keeps its digits where a mean rounds to the end of its range.
 *
 * @param shapeEstimated whether the fit also chose a number that shapes the distribution
 */
public record Likelihood(Loss loss, Glm glm, boolean shapeEstimated) implements Serializable {
  public static final Likelihood LEAST_SQUARES =
      new Likelihood(
          new Squared(), new Glm(TweedieDistribution.GAUSSIAN, PowerLink.IDENTITY), false);

  /** Empty for any other family. */
  public static Optional<Likelihood> of(Family family) {
    return family.loss().flatMap(loss -> loss.glm().map(glm -> new Likelihood(loss, glm, false)));
  }

  /** The same, at the parameter that a fit has chosen. */
  public Likelihood at(Coefficients model) {
    if (!(loss instanceof Estimable estimable && estimable.estimated())) {
      return this;
    }
    Loss fitted = estimable.with(model.scale(), false);
    return new Likelihood(fitted, fitted.glm().orElseThrow(), true);
  }

  public boolean leastSquares() {
    return glm.equals(LEAST_SQUARES.glm);
  }

  public boolean estimatesDispersion() {
    return !glm.distribution().unitDispersion();
  }

  /** Those that AIC and BIC count beside the coefficients. */
  public int furtherParameters() {
    return estimatesDispersion() || shapeEstimated ? 1 : 0;
  }
}
