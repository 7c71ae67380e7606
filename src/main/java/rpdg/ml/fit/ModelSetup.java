package rpdg.ml.fit;

import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.HasTrainingSummary;
import rpdg.ml.compat.LazySummary;
import scala.Option;

/** Gives a new model what {@code Predictor.fit} would: its parent, Params and summary. */
final class ModelSetup {
  private ModelSetup() {}

  /** Copies the Params that the model has too, except a value it lacks, such as a further loss. */
  @SuppressWarnings("unchecked")
  static <M extends Model<M>> void adopt(M model, Params estimator, double regParam) {
    model.setParent((Estimator<M>) estimator);
    for (Param<?> each : model.params()) {
      if (estimator.hasParam(each.name())) {
        Param<Object> source = estimator.getParam(each.name());
        Param<Object> target = (Param<Object>) each;
        if (accepts(target, estimator.getDefault(source))) {
          model.setDefault(target, estimator.getDefault(source).get());
        }
        if (accepts(target, estimator.get(source))) {
          model.set(target, estimator.get(source).get());
        }
      }
    }
    model.set(model.getParam("regParam"), regParam);
    // MLlib's model would refuse to predict with both an L1 term and bounds.
    if (model instanceof LogisticRegressionModel logistic && logistic.getElasticNetParam() > 0) {
      logistic
          .clear(logistic.lowerBoundsOnCoefficients())
          .clear(logistic.upperBoundsOnCoefficients())
          .clear(logistic.lowerBoundsOnIntercepts())
          .clear(logistic.upperBoundsOnIntercepts());
    }
  }

  private static boolean accepts(Param<Object> param, Option<Object> value) {
    return value.isDefined() && (Boolean) param.isValid().apply(value.get());
  }

  /** The summary scores with a copy, so that it describes the fit whatever is set afterwards. */
  @SuppressWarnings("unchecked")
  static <M extends Model<M>> void attachSummary(
      M model, ModelFactory<M> factory, SummaryInputs training) {
    M asFitted = model.copy(ParamMap.empty());
    ((HasTrainingSummary<Object>) model)
        .setSummary(
            LazySummary.of(
                training.fit(),
                training.source().schema(),
                onlyToSave ->
                    onlyToSave
                        ? factory.summaryToSave(asFitted, training)
                        : factory.summary(asFitted, training)));
  }
}
