package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import rpdg.ml.compat.ParamFactory;

/**
 * How a long fit is stopped and continued. None of these changes the model that it ends on.
 *
 * @param <E> the estimator, which the setters return
 */
public interface CheckpointParams<E> extends Params {
  /**
   * Where fits save their state and resume from it; empty, the default, saves nothing. Each fit or
   * path has a sub-folder named after its data and Params, so many can share one folder.
   */
  default Param<String> checkpointDir() {
    return ParamFactory.any(
        this, "checkpointDir", "the folder in which fits save their state", String.class);
  }

  default String getCheckpointDir() {
    return getOrDefault(checkpointDir());
  }

  default E setCheckpointDir(String value) {
    return Fluent.self(set(checkpointDir(), value));
  }

  /** The stages from one checkpoint to the next; 1 by default. */
  default IntParam checkpointEvery() {
    return new IntParam(
        this, "checkpointEvery", "stages from one checkpoint to the next", ParamValidators.gtEq(1));
  }

  default int getCheckpointEvery() {
    return (Integer) getOrDefault(checkpointEvery());
  }

  default E setCheckpointEvery(int value) {
    return Fluent.self(set(checkpointEvery(), value));
  }

  /**
   * The seconds that one call of {@code fit} or {@code fitPath} may take, reading included;
   * infinite by default. The fit stops after the stage that passes them.
   */
  default DoubleParam timeBudget() {
    return new DoubleParam(
        this, "timeBudget", "the seconds after which a fit stops", ParamValidators.gtEq(0));
  }

  default double getTimeBudget() {
    return (Double) getOrDefault(timeBudget());
  }

  default E setTimeBudget(double value) {
    return Fluent.self(set(timeBudget(), value));
  }
}
