package rpdg.problem.loss;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;

/**
 * An entry of {@link Losses}: all that estimators, commands and reports know of a loss.
 *
 * @param name what users choose it by. Stored models hold it: never change it
 * @param error the measure nearest to the loss, by which models are compared; less is better
 * @param family makes the function from the parameter's value
 * @param mllibName the loss or family under which an estimator of MLlib has it, if one does
 * @param links those that users may choose, its own first; none unless it is a GLM's deviance
 */
public record LossType(
    String name,
    Link link,
    Measure error,
    @Nullable LossParameter parameter,
    DoubleFunction<Family> family,
    @Nullable String mllibName,
    List<MeanLink> links) {

  /** A loss without a parameter. */
  static LossType of(String name, Link link, Measure error, Loss loss) {
    return new LossType(name, link, error, null, unused -> Family.of(loss), null, List.of());
  }

  static LossType of(
      String name, Link link, Measure error, LossParameter parameter, DoubleFunction<Loss> loss) {
    return new LossType(
        name, link, error, parameter, value -> Family.of(loss.apply(value)), null, List.of());
  }

  LossType inMllibAs(String mllibName) {
    return new LossType(name, link, error, parameter, family, mllibName, links);
  }

  LossType linkedBy(String... names) {
    List<MeanLink> named = Stream.of(names).map(MeanLink::named).toList();
    return new LossType(name, link, error, parameter, family, mllibName, named);
  }

  /** As in MLlib, a variance that is any power of the mean goes with any power as its link. */
  void requireLink(MeanLink chosen) {
    boolean anyPower = Tweedie.POWER.equals(parameter);
    if (!links.contains(chosen) && !(anyPower && chosen instanceof PowerLink)) {
      String taken = links.stream().map(MeanLink::label).collect(Collectors.joining(", "));
      throw new BadInputException(
          "The %s loss does not take the %s link. %s."
              .formatted(
                  name,
                  chosen.label(),
                  links.isEmpty()
                      ? "It has no choice of link"
                      : "It takes " + taken + (anyPower ? " and any other power" : "")));
    }
  }

  /** This loss with its parameter, if it has one, at the value that {@code values} gives. */
  public LossChoice with(ToDoubleFunction<LossParameter> values) {
    return new LossChoice(name, parameter == null ? 0 : values.applyAsDouble(parameter), null);
  }

  /** What its models are measured by, the error first. */
  public List<Measure> measures() {
    Stream<Measure> others =
        link.classifies()
            ? Stream.of(Measure.AUC, Measure.ACCURACY)
            : Stream.of(Measure.RMSE, Measure.MAE, Measure.R2);
    // A deviance cannot compare two estimates of the parameter, so it only comes second.
    Measure second = estimable() ? Measure.DEVIANCE : error;
    return Stream.concat(Stream.of(error, second), others).distinct().toList();
  }

  /** Whether a fit can estimate the loss's parameter. */
  public boolean estimable() {
    return parameter != null && parameter.estimable();
  }
}
