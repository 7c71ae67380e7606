package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * A box around the coefficients, in the data's units. It holds for every class alike, and leaves
 * the intercept free.
 *
 * @param <E> the estimator, which the setters return
 */
public interface BoundParams<E> extends Params {
  /** The lower bound on every coefficient that is not listed; minus infinity by default. */
  default DoubleParam lowerBound() {
    return new DoubleParam(
        this,
        "lowerBound",
        "the lower bound on every coefficient that is not listed",
        ParamValidators.inRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  default double getLowerBound() {
    return (Double) getOrDefault(lowerBound());
  }

  default E setLowerBound(double value) {
    return Fluent.self(set(lowerBound(), value));
  }

  /** The indices of the features with their own lower bound. */
  default IntArrayParam lowerBoundFeatures() {
    return new IntArrayParam(this, "lowerBoundFeatures", "the features with their own lower bound");
  }

  default int[] getLowerBoundFeatures() {
    return getOrDefault(lowerBoundFeatures());
  }

  /** The bounds of {@link #lowerBoundFeatures}, in the same order. */
  default DoubleArrayParam lowerBoundValues() {
    return new DoubleArrayParam(this, "lowerBoundValues", "the lower bounds of lowerBoundFeatures");
  }

  default double[] getLowerBoundValues() {
    return getOrDefault(lowerBoundValues());
  }

  /** Gives some features, in any order, a bound that replaces {@link #lowerBound}. */
  default E setLowerBounds(int[] features, double[] values) {
    return Fluent.self(set(lowerBoundFeatures(), features).set(lowerBoundValues(), values));
  }

  /** The upper bound on every coefficient that is not listed; plus infinity by default. */
  default DoubleParam upperBound() {
    return new DoubleParam(
        this,
        "upperBound",
        "the upper bound on every coefficient that is not listed",
        ParamValidators.inRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  default double getUpperBound() {
    return (Double) getOrDefault(upperBound());
  }

  default E setUpperBound(double value) {
    return Fluent.self(set(upperBound(), value));
  }

  /** The indices of the features with their own upper bound. */
  default IntArrayParam upperBoundFeatures() {
    return new IntArrayParam(this, "upperBoundFeatures", "the features with their own upper bound");
  }

  default int[] getUpperBoundFeatures() {
    return getOrDefault(upperBoundFeatures());
  }

  /** The bounds of {@link #upperBoundFeatures}, in the same order. */
  default DoubleArrayParam upperBoundValues() {
    return new DoubleArrayParam(this, "upperBoundValues", "the upper bounds of upperBoundFeatures");
  }

  default double[] getUpperBoundValues() {
    return getOrDefault(upperBoundValues());
  }

  /** Gives some features, in any order, a bound that replaces {@link #upperBound}. */
  default E setUpperBounds(int[] features, double[] values) {
    return Fluent.self(set(upperBoundFeatures(), features).set(upperBoundValues(), values));
  }
}
