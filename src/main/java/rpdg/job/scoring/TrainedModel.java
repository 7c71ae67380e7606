package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import rpdg.job.features.Preparation;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.LossChoice;

/** All that predicting needs. */
public record TrainedModel(
    LossChoice loss, double regParam, Preparation preparation, Coefficients coefficients)
    implements Serializable {

  /** One margin, or one for each of more than two classes. */
  public double[] margins(Vector features, double offset) {
    int[] indices = features instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values =
        features instanceof SparseVector sparse ? sparse.values() : features.toArray();
    int[] listed = coefficients.columns();
    double[] margins = new double[coefficients.outputs()];
    for (int i = 0; i < values.length; i++) {
      int column = indices == null ? i : indices[i];
      int at = listed.length == coefficients.width() ? column : Arrays.binarySearch(listed, column);
      for (int output = 0; at >= 0 && output < margins.length; output++) {
        margins[output] += coefficients.values()[output][at] * values[i];
      }
    }
    Arrays.setAll(margins, output -> margins[output] + coefficients.intercepts()[output] + offset);
    return margins;
  }
}
