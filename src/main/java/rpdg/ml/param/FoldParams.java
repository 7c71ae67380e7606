package rpdg.ml.param;

import java.util.List;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import rpdg.ml.compat.ParamFactory;

/**
 * The choice of {@code regParam} by cross-validation, which {@code numFolds} or {@code foldCol}
 * turns on. {@code FitSummary.candidates} has the held-out errors.
 *
 * @param <E> the estimator, which the setters return
 */
public interface FoldParams<E> extends Params {
  /** From 2 to 100, drawn by {@code seed} and stratified for classes; 0, the default, for none. */
  default IntParam numFolds() {
    return new IntParam(
        this, "numFolds", "the folds that choose regParam; 0 for none", ParamValidators.gtEq(0));
  }

  default int getNumFolds() {
    return (Integer) getOrDefault(numFolds());
  }

  default E setNumFolds(int value) {
    return Fluent.self(set(numFolds(), value));
  }

  /**
   * A column of any type, each of whose values is a fold. With {@code numFolds}, rows that share a
   * value stay together.
   */
  default Param<String> foldCol() {
    return ParamFactory.any(this, "foldCol", "the column that the folds follow", String.class);
  }

  default String getFoldCol() {
    return getOrDefault(foldCol());
  }

  default E setFoldCol(String value) {
    return Fluent.self(set(foldCol(), value));
  }

  /**
   * The penalties that {@code fit} chooses among. Given none, it takes {@code regParam} if that is
   * set, and else a path that ends where the held-out error stops falling.
   */
  default DoubleArrayParam regParams() {
    return new DoubleArrayParam(this, "regParams", "the penalties that the folds choose among");
  }

  default double[] getRegParams() {
    return getOrDefault(regParams());
  }

  default E setRegParams(double[] value) {
    return Fluent.self(set(regParams(), value));
  }

  /**
   * {@code best}, the default, for the least error; or {@code one-se} for the strongest penalty
   * within one standard error of it.
   */
  default Param<String> select() {
    return ParamFactory.choice(
        this, "select", "how the held-out errors choose", List.of("best", "one-se"));
  }

  default String getSelect() {
    return getOrDefault(select());
  }

  default E setSelect(String value) {
    return Fluent.self(set(select(), value));
  }
}
