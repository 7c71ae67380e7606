package rpdg.problem.loss;

import org.jspecify.annotations.Nullable;

/**
 * What one row adds to a measure of error. The measure is the weighted mean of this, or for the
 * RMSE the root of that mean.
 *
 * @param loss null where the error follows from the margins alone: for Huber and for many classes
 */
public record RowError(Measure measure, @Nullable Loss loss) {
  /** Takes a family that has its fitted parameters, and the measure that is nearest to it. */
  public static RowError of(Measure measure, Family family) {
    return new RowError(measure, family.loss().orElse(null));
  }

  public double at(double[] margins, double label) {
    if (margins.length > 1) {
      return -Softmax.logProbabilities(margins)[(int) label];
    } else if (loss == null) {
      return Math.abs(margins[0] - label);
    }
    double value =
        loss instanceof Kinked kinked
            ? kinked.exactValue(margins[0], label)
            : loss.value(margins[0], label);
    if (measure == Measure.DEVIANCE || measure == Measure.RMSE) {
      return 2 * value;
    }
    return loss instanceof Estimable estimable ? value + estimable.leastLogLoss(label) : value;
  }

  /** The measure, given the mean of the rows' errors. */
  public static double fromMean(Measure measure, double mean) {
    return measure == Measure.RMSE ? Math.sqrt(mean) : mean;
  }
}
