package rpdg.ml.compat;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionTrainingSummary;
import org.apache.spark.sql.Dataset;
import scala.Tuple2;

/** Builds LinearRegression's training summary, whose constructor changed after Spark 4.0. */
public final class RegressionSummaries {
  private static final int ARGUMENTS_WITH_MODEL = 7;

  private RegressionSummaries() {}

  /**
   * Reads the data for the summary's metrics.
   *
   * @param inverseDiagonal what the standard errors come from; a single 0 when there are none
   */
  public static LinearRegressionTrainingSummary create(
      LinearRegressionModel model, Dataset<?> data, double[] inverseDiagonal, double[] history) {
    Tuple2<LinearRegressionModel, String> scorer = model.findSummaryModelAndPredictionCol();
    Dataset<?> predictions = scorer._1().transform(data);
    String label = model.getLabelCol();
    String features = model.getFeaturesCol();
    Constructor<?> constructor = LinearRegressionTrainingSummary.class.getConstructors()[0];
    Object[] arguments =
        constructor.getParameterCount() == ARGUMENTS_WITH_MODEL
            ? new Object[] {
              predictions, scorer._2(), label, features, model, inverseDiagonal, history
            }
            : new Object[] {
              predictions,
              scorer._2(),
              label,
              features,
              model.isSet(model.weightCol()) ? model.getWeightCol() : "",
              model.numFeatures(),
              model.getFitIntercept(),
              inverseDiagonal,
              history,
              inverseDiagonal[0] == 0 ? new double[0] : estimates(model)
            };
    try {
      return (LinearRegressionTrainingSummary) constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw new IllegalStateException("Cannot compute the training summary", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This version of Spark has no known training summary", e);
    }
  }

  /** The coefficients, then the intercept if there is one. */
  private static double[] estimates(LinearRegressionModel model) {
    double[] coefficients = model.coefficients().toArray();
    if (!model.getFitIntercept()) {
      return coefficients;
    }
    double[] all = Arrays.copyOf(coefficients, coefficients.length + 1);
    all[coefficients.length] = model.intercept();
    return all;
  }
}
