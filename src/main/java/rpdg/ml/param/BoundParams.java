package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.StringArrayParam;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.ModelEntries;

/**
 * A box around the coefficients, in the data's units. It holds for every class alike, and leaves
 * the intercept free.
 *
 * @param <E> the estimator, which the setters return
 */
public interface BoundParams<E> extends TableParams<E> {
  default DoubleParam lowerBound() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.LOWER_BOUND);
  }

  default double getLowerBound() {
    return value(ModelEntries.LOWER_BOUND);
  }

  default E setLowerBound(double value) {
    return with(ModelEntries.LOWER_BOUND, value);
  }

  default IntArrayParam lowerBoundFeatures() {
    return (IntArrayParam) ParamFactory.of(this, ModelEntries.LOWER_BOUND_FEATURES);
  }

  default int[] getLowerBoundFeatures() {
    return value(ModelEntries.LOWER_BOUND_FEATURES);
  }

  default DoubleArrayParam lowerBoundValues() {
    return (DoubleArrayParam) ParamFactory.of(this, ModelEntries.LOWER_BOUND_VALUES);
  }

  default double[] getLowerBoundValues() {
    return value(ModelEntries.LOWER_BOUND_VALUES);
  }

  default DoubleParam upperBound() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.UPPER_BOUND);
  }

  default double getUpperBound() {
    return value(ModelEntries.UPPER_BOUND);
  }

  default E setUpperBound(double value) {
    return with(ModelEntries.UPPER_BOUND, value);
  }

  default IntArrayParam upperBoundFeatures() {
    return (IntArrayParam) ParamFactory.of(this, ModelEntries.UPPER_BOUND_FEATURES);
  }

  default int[] getUpperBoundFeatures() {
    return value(ModelEntries.UPPER_BOUND_FEATURES);
  }

  default DoubleArrayParam upperBoundValues() {
    return (DoubleArrayParam) ParamFactory.of(this, ModelEntries.UPPER_BOUND_VALUES);
  }

  default double[] getUpperBoundValues() {
    return value(ModelEntries.UPPER_BOUND_VALUES);
  }

  /** Gives some features, in any order, a bound that replaces {@link #lowerBound}. */
  default E setLowerBounds(int[] features, double[] values) {
    set(lowerBoundFeatures(), features);
    return with(ModelEntries.LOWER_BOUND_VALUES, values);
  }

  /** Gives some features, in any order, a bound that replaces {@link #upperBound}. */
  default E setUpperBounds(int[] features, double[] values) {
    set(upperBoundFeatures(), features);
    return with(ModelEntries.UPPER_BOUND_VALUES, values);
  }

  default StringArrayParam namedLowerBounds() {
    return (StringArrayParam) ParamFactory.of(this, ModelEntries.NAMED_LOWER_BOUNDS);
  }

  default String[] getNamedLowerBounds() {
    return value(ModelEntries.NAMED_LOWER_BOUNDS);
  }

  /**
   * Takes entries such as {@code age=0}, which replace the other lower bounds of those features.
   */
  default E setNamedLowerBounds(String... value) {
    return with(ModelEntries.NAMED_LOWER_BOUNDS, value);
  }

  default StringArrayParam namedUpperBounds() {
    return (StringArrayParam) ParamFactory.of(this, ModelEntries.NAMED_UPPER_BOUNDS);
  }

  default String[] getNamedUpperBounds() {
    return value(ModelEntries.NAMED_UPPER_BOUNDS);
  }

  /**
   * Takes entries such as {@code age=0}, which replace the other upper bounds of those features.
   */
  default E setNamedUpperBounds(String... value) {
    return with(ModelEntries.NAMED_UPPER_BOUNDS, value);
  }
}
