package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.RunEntries;

/**
 * How a long fit is stopped and continued. Each fit or path has a sub-folder named after its data
 * and Params, so many can share one {@code checkpointDir}.
 *
 * @param <E> the estimator, which the setters return
 */
public interface CheckpointParams<E> extends TableParams<E> {
  default Param<String> checkpointDir() {
    return ParamFactory.text(this, RunEntries.CHECKPOINT);
  }

  default String getCheckpointDir() {
    return value(RunEntries.CHECKPOINT);
  }

  default E setCheckpointDir(String value) {
    return with(RunEntries.CHECKPOINT, value);
  }

  default IntParam checkpointEvery() {
    return (IntParam) ParamFactory.of(this, RunEntries.CHECKPOINT_EVERY);
  }

  default int getCheckpointEvery() {
    return value(RunEntries.CHECKPOINT_EVERY);
  }

  default E setCheckpointEvery(int value) {
    return with(RunEntries.CHECKPOINT_EVERY, value);
  }

  default DoubleParam timeBudget() {
    return (DoubleParam) ParamFactory.of(this, RunEntries.TIME_BUDGET);
  }

  default double getTimeBudget() {
    return value(RunEntries.TIME_BUDGET);
  }

  default E setTimeBudget(double value) {
    return with(RunEntries.TIME_BUDGET, value);
  }
}
