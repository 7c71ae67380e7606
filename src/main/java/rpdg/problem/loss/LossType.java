package rpdg.problem.loss;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@link Losses}: all that estimators, commands and reports know of a loss.
 *
 * @param name what users choose it by. Stored models hold it: never change it
 * @param error the measure nearest to the loss, by which models are compared; less is better
 * @param family makes the function from the parameter's value
 * @param mllibName the loss or family under which an estimator of MLlib has it, if one does
 */
public record LossType(
    String name,
    Link link,
    Measure error,
    @Nullable LossParameter parameter,
    DoubleFunction<Family> family,
    @Nullable String mllibName) {

  /** A loss without a parameter. */
  static LossType of(String name, Link link, Measure error, Loss loss) {
    return new LossType(name, link, error, null, unused -> Family.of(loss), null);
  }

  static LossType of(
      String name, Link link, Measure error, LossParameter parameter, DoubleFunction<Loss> loss) {
    return new LossType(name, link, error, parameter, value -> Family.of(loss.apply(value)), null);
  }

  LossType inMllibAs(String mllibName) {
    return new LossType(name, link, error, parameter, family, mllibName);
  }

  /** This loss with its parameter, if it has one, at the value that {@code values} gives. */
  public LossChoice with(ToDoubleFunction<LossParameter> values) {
    return new LossChoice(name, parameter == null ? 0 : values.applyAsDouble(parameter));
  }

  /** What its models are measured by, the error first. */
  public List<Measure> measures() {
    Stream<Measure> others =
        link.classifies()
            ? Stream.of(Measure.AUC, Measure.ACCURACY)
            : Stream.of(Measure.RMSE, Measure.MAE, Measure.R2);
    return Stream.concat(Stream.of(error), others).distinct().toList();
  }
}
