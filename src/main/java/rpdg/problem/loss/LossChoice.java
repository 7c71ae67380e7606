package rpdg.problem.loss;

import java.io.Serializable;
import rpdg.problem.BadInputException;

/**
 * A loss of the catalogue, as a user has chosen it.
 *
 * @param value of the loss's parameter; 0 if it has none
 */
public record LossChoice(String name, double value) implements Serializable {
  /** Refuses an unknown name, and a value out of range. */
  public LossChoice {
    LossParameter parameter = Losses.named(name).parameter();
    if (parameter != null && !parameter.accepts(value)) {
      throw new BadInputException(
          "The %s of the %s loss must be %s, not %s"
              .formatted(parameter.key(), name, parameter.range(), value));
    }
  }

  public LossType type() {
    return Losses.named(name);
  }

  public Link link() {
    return type().link();
  }

  /** The function of one margin, which for {@link Link#LOGIT} is that of two classes. */
  public Family family() {
    return type().family().apply(value);
  }

  public Labels labels() {
    return link() == Link.LOGIT ? Labels.CLASSES : family().labels();
  }
}
