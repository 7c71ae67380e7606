package rpdg.ml.param;

import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.RunEntries;

/**
 * The model that a fit starts from, held in Params so that it is copied and saved with them.
 *
 * @param <E> the estimator, which the setters return
 */
public interface StartParams<E> extends TableParams<E> {
  default Param<Matrix> initialCoefficients() {
    return ParamFactory.matrix(this, RunEntries.INITIAL_COEFFICIENTS);
  }

  default Matrix getInitialCoefficients() {
    return (Matrix) value(RunEntries.INITIAL_COEFFICIENTS);
  }

  default E setInitialCoefficients(Matrix value) {
    return with(RunEntries.INITIAL_COEFFICIENTS, value);
  }

  default DoubleArrayParam initialIntercepts() {
    return (DoubleArrayParam) ParamFactory.of(this, RunEntries.INITIAL_INTERCEPTS);
  }

  default double[] getInitialIntercepts() {
    return value(RunEntries.INITIAL_INTERCEPTS);
  }

  default E setInitialIntercepts(double[] value) {
    return with(RunEntries.INITIAL_INTERCEPTS, value);
  }

  default DoubleParam initialScale() {
    return (DoubleParam) ParamFactory.of(this, RunEntries.INITIAL_SCALE);
  }

  default double getInitialScale() {
    return value(RunEntries.INITIAL_SCALE);
  }

  default E setInitialScale(double value) {
    return with(RunEntries.INITIAL_SCALE, value);
  }

  default StringArrayParam initialFeatureNames() {
    return (StringArrayParam) ParamFactory.of(this, RunEntries.INITIAL_FEATURE_NAMES);
  }

  default String[] getInitialFeatureNames() {
    return value(RunEntries.INITIAL_FEATURE_NAMES);
  }

  default E setInitialFeatureNames(String[] value) {
    return with(RunEntries.INITIAL_FEATURE_NAMES, value);
  }

  default StringArrayParam initialClassNames() {
    return (StringArrayParam) ParamFactory.of(this, RunEntries.INITIAL_CLASS_NAMES);
  }

  default String[] getInitialClassNames() {
    return value(RunEntries.INITIAL_CLASS_NAMES);
  }

  default E setInitialClassNames(String[] value) {
    return with(RunEntries.INITIAL_CLASS_NAMES, value);
  }

  default BooleanParam shrinkToInitialModel() {
    return (BooleanParam) ParamFactory.of(this, RunEntries.SHRINK_TO_START);
  }

  default boolean getShrinkToInitialModel() {
    return value(RunEntries.SHRINK_TO_START);
  }

  default E setShrinkToInitialModel(boolean value) {
    return with(RunEntries.SHRINK_TO_START, value);
  }
}
