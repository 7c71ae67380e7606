package rpdg.problem.loss;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;

/**
 * A loss of the catalogue, as a user has chosen it.
 *
 * @param value of the loss's parameter; 0 if it has none
 * @param otherLink what takes the place of the loss's own link, if anything does
 */
public record LossChoice(String name, double value, @Nullable MeanLink otherLink)
    implements Serializable {
  /** Refuses an unknown name, a value out of range, and a link that the loss does not take. */
  public LossChoice {
    LossType type = Losses.named(name);
    LossParameter parameter = type.parameter();
    if (parameter != null && !parameter.accepts(value)) {
      throw new BadInputException(
          "The %s of the %s loss must be %s, not %s"
              .formatted(parameter.key(), name, parameter.range(), value));
    }
    if (otherLink != null) {
      type.requireLink(otherLink);
      otherLink = otherLink.equals(type.links().get(0)) ? null : otherLink;
    }
  }

  public LossChoice withLink(@Nullable MeanLink link) {
    return new LossChoice(name, value, link);
  }

  public LossType type() {
    return Losses.named(name);
  }

  /** Such as "gamma loss with the inverse link". */
  public String describe() {
    return name + " loss" + (otherLink == null ? "" : " with the " + otherLink.label() + " link");
  }

  public Link link() {
    Link own = type().link();
    if (otherLink == null || own.classifies()) {
      return own;
    }
    return otherLink.equals(PowerLink.LOG) ? Link.LOG : Link.MEAN;
  }

  /** The function of one margin, which for {@link Link#LOGIT} is that of two classes. */
  public Family family() {
    Family own = type().family().apply(value);
    return otherLink == null
        ? own
        : Family.of(Deviances.of(new Glm(glm(own).orElseThrow().distribution(), otherLink)));
  }

  /** The generalised linear model, if this is one. An estimated theta is not yet in it. */
  public Optional<Glm> glm() {
    return glm(family());
  }

  private static Optional<Glm> glm(Family family) {
    return family.loss().flatMap(Loss::glm);
  }

  public Labels labels() {
    if (link() != Link.LOGIT) {
      return family().labels();
    }
    return otherLink == null ? Labels.CLASSES : Labels.BINARY;
  }

  /** Whether a model under this loss is a sensible start for a fit under the other. */
  public boolean sharesScaleWith(LossChoice other) {
    return scale().equals(other.scale()) && link().classifies() == other.link().classifies();
  }

  private MeanLink scale() {
    MeanLink otherwise = link().classifies() ? ProbabilityLink.LOGIT : PowerLink.IDENTITY;
    return glm().map(Glm::link).orElse(otherwise);
  }

  /** A number, or the index of a class. Two classes share one margin. */
  public double predict(double[] margins) {
    return switch (link()) {
      case IDENTITY -> margins[0];
      case LOG -> Math.exp(margins[0]);
      case MEAN -> glm().orElseThrow().mean(margins[0]);
      case LOGIT, SIGN ->
          Softmax.greatest(otherLink == null ? Softmax.scores(margins) : logProbabilities(margins));
    };
  }

  /** The logarithm of each class's probability under {@link Link#LOGIT}. */
  public double[] logProbabilities(double[] margins) {
    return otherLink instanceof ProbabilityLink by
        ? new double[] {-by.logLoss(margins[0], false), -by.logLoss(margins[0], true)}
        : Softmax.logProbabilities(margins);
  }
}
