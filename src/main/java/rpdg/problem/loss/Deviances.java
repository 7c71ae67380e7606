package rpdg.problem.loss;

import rpdg.problem.BadInputException;
import rpdg.problem.glm.BinomialDistribution;
import rpdg.problem.glm.Distribution;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.NegativeBinomialDistribution;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.glm.TweedieDistribution;

/** The loss that fits a generalised linear model: half its unit deviance. */
public final class Deviances {
  private Deviances() {}

  /** Refuses a link that does not go with the distribution. */
  public static Loss of(Glm glm) {
    Distribution distribution = glm.distribution();
    MeanLink link = glm.link();
    if (distribution instanceof TweedieDistribution tweedie && link instanceof PowerLink power) {
      return of(tweedie, power);
    }
    if (distribution instanceof BinomialDistribution && link instanceof ProbabilityLink by) {
      return new BinomialDeviance(by);
    }
    if (distribution instanceof NegativeBinomialDistribution counts && link.equals(PowerLink.LOG)) {
      return NegativeBinomial.of(counts.theta());
    }
    throw new BadInputException("Cannot fit " + glm.describe());
  }

  private static Loss of(TweedieDistribution distribution, PowerLink link) {
    double power = distribution.power();
    if (power == 0 && link.equals(PowerLink.IDENTITY)) {
      return new Squared();
    }
    return power >= 1 && power <= 2 && link.equals(PowerLink.LOG)
        ? new Tweedie(power)
        : new PowerDeviance(distribution, link);
  }
}
