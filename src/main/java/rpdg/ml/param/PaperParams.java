package rpdg.ml.param;

import java.util.List;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import rpdg.ml.compat.ParamFactory;

/**
 * What only the schedule {@code paper} can be told. The adaptive schedule refuses them.
 *
 * @param <E> the estimator, which the setters return
 */
public interface PaperParams<E> extends Params {
  /** RPDG's tau, eta and alpha, held to Theorem 2; empty, the default, takes a corollary's. */
  default DoubleArrayParam paperSteps() {
    return new DoubleArrayParam(this, "paperSteps", "tau, eta and alpha for the schedule paper");
  }

  default double[] getPaperSteps() {
    return getOrDefault(paperSteps());
  }

  default E setPaperSteps(double[] value) {
    return Fluent.self(set(paperSteps(), value));
  }

  /** The {@code last} iterate, the ergodic {@code mean}, or by default the {@code best} of both. */
  default Param<String> paperIterate() {
    return ParamFactory.choice(
        this,
        "paperIterate",
        "the point that the schedule paper returns",
        List.of("best", "last", "mean"));
  }

  default String getPaperIterate() {
    return getOrDefault(paperIterate());
  }

  default E setPaperIterate(String value) {
    return Fluent.self(set(paperIterate(), value));
  }
}
