package rpdg.ml.fit;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionSummary;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.NegativeBinomial;

/**
 * MLlib's Poisson model, which has the same mean, with the theta that its summaries need. It is
 * saved as MLlib's, so that it scores without our jar.
 */
public final class NegativeBinomialModel extends GeneralizedLinearRegressionModel {
  private static final long serialVersionUID = 1;

  /** The loss at the fitted theta. */
  final Estimable loss;

  /** Spark Connect reloads only the classes that ServiceLoader finds, which requires this. */
  public NegativeBinomialModel() {
    this("", Vectors.zeros(0), 0, NegativeBinomial.of(1));
  }

  NegativeBinomialModel(String uid, Vector coefficients, double intercept, Estimable loss) {
    super(uid, coefficients, intercept);
    this.loss = loss;
  }

  @Override
  public GeneralizedLinearRegressionSummary evaluate(Dataset<?> data) {
    return new NegativeBinomialSummary(this, data, SummaryInputs.noErrors(), 0);
  }

  @Override
  public GeneralizedLinearRegressionModel copy(ParamMap extra) {
    GeneralizedLinearRegressionModel copy =
        copyValues(new NegativeBinomialModel(uid(), coefficients(), intercept(), loss), extra);
    copy.setSummary(trainingSummary());
    return copy.setParent(parent());
  }

  @Override
  public MLWriter write() {
    return super.copy(ParamMap.empty()).write();
  }
}
