package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.SolverEntries;

/**
 * What only the schedule {@code paper} can be told. The adaptive schedule refuses them.
 *
 * @param <E> the estimator, which the setters return
 */
public interface PaperParams<E> extends TableParams<E> {
  default DoubleArrayParam paperSteps() {
    return (DoubleArrayParam) ParamFactory.of(this, SolverEntries.PAPER_STEPS);
  }

  default double[] getPaperSteps() {
    return value(SolverEntries.PAPER_STEPS);
  }

  default E setPaperSteps(double[] value) {
    return with(SolverEntries.PAPER_STEPS, value);
  }

  default Param<String> paperIterate() {
    return ParamFactory.text(this, SolverEntries.PAPER_ITERATE);
  }

  default String getPaperIterate() {
    return value(SolverEntries.PAPER_ITERATE);
  }

  default E setPaperIterate(String value) {
    return with(SolverEntries.PAPER_ITERATE, value);
  }
}
