package rpdg.ml.param;

import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.StringArrayParam;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.RunEntries;

/**
 * What to learn about the coefficients beyond their values. {@code FitSummary.inference} has the
 * result.
 *
 * @param <E> the estimator, which the setters return
 */
public interface InferenceParams<E> extends TableParams<E> {
  default Param<String> standardErrors() {
    return ParamFactory.text(this, RunEntries.STANDARD_ERRORS);
  }

  default String getStandardErrors() {
    return value(RunEntries.STANDARD_ERRORS);
  }

  default E setStandardErrors(String value) {
    return with(RunEntries.STANDARD_ERRORS, value);
  }

  default Param<String> clusterCol() {
    return ParamFactory.text(this, RunEntries.CLUSTER);
  }

  default String getClusterCol() {
    return value(RunEntries.CLUSTER);
  }

  default E setClusterCol(String value) {
    return with(RunEntries.CLUSTER, value);
  }

  default IntArrayParam baselines() {
    return (IntArrayParam) ParamFactory.of(this, RunEntries.BASELINES);
  }

  default int[] getBaselines() {
    return value(RunEntries.BASELINES);
  }

  default E setBaselines(int[] value) {
    return with(RunEntries.BASELINES, value);
  }

  default StringArrayParam namedBaselines() {
    return (StringArrayParam) ParamFactory.of(this, RunEntries.NAMED_BASELINES);
  }

  default String[] getNamedBaselines() {
    return value(RunEntries.NAMED_BASELINES);
  }

  /** Takes names such as {@code city=Lyon}, which add to the {@link #baselines}. */
  default E setNamedBaselines(String... value) {
    return with(RunEntries.NAMED_BASELINES, value);
  }
}
