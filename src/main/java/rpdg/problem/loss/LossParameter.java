package rpdg.problem.loss;

import java.util.function.DoublePredicate;

/**
 * A number that shapes a loss, which declares it. Its flag, Param and keyword follow from this.
 *
 * @param key its name as a Param and in JSON
 * @param byDefault {@link #ESTIMATE} if the loss is {@link Estimable}
 * @param range completes the sentence "It must be ..."
 * @param inRange is asked only about finite values
 */
public record LossParameter(
    String key, double byDefault, String range, DoublePredicate inRange, String help) {
  /** Stands for a value that is not given, and that the fit is to estimate. */
  public static final double ESTIMATE = 0;

  public boolean estimable() {
    return byDefault == ESTIMATE && !inRange.test(ESTIMATE);
  }

  /** Whether a user may give this value. */
  public boolean allows(double value) {
    return Double.isFinite(value) && inRange.test(value);
  }

  public boolean accepts(double value) {
    return value == byDefault || allows(value);
  }
}
