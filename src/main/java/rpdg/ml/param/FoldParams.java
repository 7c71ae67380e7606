package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.RunEntries;

/**
 * The choice of {@code regParam} by cross-validation, which {@code numFolds} or {@code foldCol}
 * turns on. {@code FitSummary.candidates} has the held-out errors.
 *
 * @param <E> the estimator, which the setters return
 */
public interface FoldParams<E> extends TableParams<E> {
  default IntParam numFolds() {
    return (IntParam) ParamFactory.of(this, RunEntries.FOLDS);
  }

  default int getNumFolds() {
    return value(RunEntries.FOLDS);
  }

  default E setNumFolds(int value) {
    return with(RunEntries.FOLDS, value);
  }

  default Param<String> foldCol() {
    return ParamFactory.text(this, RunEntries.FOLD_COLUMN);
  }

  default String getFoldCol() {
    return value(RunEntries.FOLD_COLUMN);
  }

  default E setFoldCol(String value) {
    return with(RunEntries.FOLD_COLUMN, value);
  }

  default DoubleArrayParam regParams() {
    return (DoubleArrayParam) ParamFactory.of(this, RunEntries.REG_PARAMS);
  }

  default double[] getRegParams() {
    return value(RunEntries.REG_PARAMS);
  }

  default E setRegParams(double[] value) {
    return with(RunEntries.REG_PARAMS, value);
  }

  default Param<String> select() {
    return ParamFactory.text(this, RunEntries.SELECT);
  }

  default String getSelect() {
    return value(RunEntries.SELECT);
  }

  default E setSelect(String value) {
    return with(RunEntries.SELECT, value);
  }
}
