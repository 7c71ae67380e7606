package rpdg.ml.param;

import java.util.List;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import rpdg.ml.compat.ParamFactory;

/**
 * What to learn about the coefficients beyond their values. {@code FitSummary.inference} has the
 * result.
 *
 * @param <E> the estimator, which the setters return
 */
public interface InferenceParams<E> extends Params {
  /**
   * {@code none} by default; {@code model}, which trusts the family's variance; or {@code robust}.
   * With errors, redundant features get the coefficient 0, and unless {@code tol} is set, the fit
   * goes on to 1e-12.
   */
  default Param<String> standardErrors() {
    return ParamFactory.choice(
        this, "standardErrors", "the kind of standard errors", List.of("none", "model", "robust"));
  }

  default String getStandardErrors() {
    return getOrDefault(standardErrors());
  }

  default E setStandardErrors(String value) {
    return Fluent.self(set(standardErrors(), value));
  }

  /** A column of any type whose values are clusters. Naming one asks for clustered errors. */
  default Param<String> clusterCol() {
    return ParamFactory.any(
        this, "clusterCol", "the column by which standard errors are clustered", String.class);
  }

  default String getClusterCol() {
    return getOrDefault(clusterCol());
  }

  default E setClusterCol(String value) {
    return Fluent.self(set(clusterCol(), value));
  }

  /** The features whose coefficients are 0, whatever their bounds; none by default. */
  default IntArrayParam baselines() {
    return new IntArrayParam(this, "baselines", "the features whose coefficients are 0");
  }

  default int[] getBaselines() {
    return getOrDefault(baselines());
  }

  default E setBaselines(int[] value) {
    return Fluent.self(set(baselines(), value));
  }
}
