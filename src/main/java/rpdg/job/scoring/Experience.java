package rpdg.job.scoring;

import java.io.Serializable;
import rpdg.job.features.Preparation;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;

/**
 * What some rows came to, and what a model expected of them. For two classes those are counts of
 * the second. For more, they are counts of rows that have their predicted class.
 *
 * @param size the rows' weight, times their exposure if they have one
 */
public record Experience(double size, double actual, double expected) implements Serializable {
  public static final Experience NONE = new Experience(0, 0, 0);

  /** Finds that of single rows under one model. */
  public record ExperienceRule(LossChoice loss, Link link, boolean exposed, double exposurePower)
      implements Serializable {
    /** Under a log link, any offset is the logarithm of an exposure. */
    public static ExperienceRule of(TrainedModel model) {
      Preparation preparation = model.preparation();
      Link link = model.loss().link();
      boolean exposed = link == Link.LOG && preparation.offset() != null;
      return new ExperienceRule(model.loss(), link, exposed, preparation.exposurePower());
    }

    /** Takes the weight that the row has in a fit, which may hold a power of its exposure. */
    public Experience at(double[] margins, double label, double weight, double offset) {
      double given = exposurePower == 0 ? weight : weight * Math.exp(-exposurePower * offset);
      double size = exposed ? given * Math.exp(offset) : given;
      if (link != Link.LOGIT) {
        return new Experience(size, given * label, given * loss.predict(margins));
      }
      int judged = margins.length == 1 ? 1 : (int) loss.predict(margins);
      double chance = Math.exp(loss.logProbabilities(margins)[judged]);
      return new Experience(size, label == judged ? given : 0, given * chance);
    }

    /** Whether the model predicts means, which the labels should average out to. */
    public boolean ofMeans() {
      return link == Link.LOGIT || loss.glm().isPresent();
    }
  }

  public Experience plus(Experience other) {
    return new Experience(size + other.size, actual + other.actual, expected + other.expected);
  }
}
