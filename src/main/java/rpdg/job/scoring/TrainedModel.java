package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.LossChoice;

/** All that predicting needs. */
public final class TrainedModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final LossChoice loss;
  private final double regParam;
  private final Preparation preparation;
  private final Coefficients coefficients;

  /** Made when it is first needed. Threads that race make equal ones. */
  private transient volatile @Nullable UnseenLevels unseen;

  public TrainedModel(
      LossChoice loss, double regParam, Preparation preparation, Coefficients coefficients) {
    this.loss = loss;
    this.regParam = regParam;
    this.preparation = preparation;
    this.coefficients = coefficients;
  }

  public LossChoice loss() {
    return loss;
  }

  public double regParam() {
    return regParam;
  }

  public Preparation preparation() {
    return preparation;
  }

  public Coefficients coefficients() {
    return coefficients;
  }

  UnseenLevels unseen() {
    UnseenLevels known = unseen;
    if (known == null) {
      known = new UnseenLevels(preparation.design(), loss, coefficients);
      unseen = known;
    }
    return known;
  }

  /**
   * One margin, or one for each of more than two classes. Hidden features may follow the others.
   */
  public double[] margins(Vector features, double offset) {
    UnseenLevels levels = unseen();
    return levels.knows(features)
        ? margins(coefficients, features, offset)
        : margins(levels.coefficients(), levels.open(features), offset);
  }

  private static double[] margins(Coefficients coefficients, Vector features, double offset) {
    int[] indices = features instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values =
        features instanceof SparseVector sparse ? sparse.values() : features.toArray();
    int[] listed = coefficients.columns();
    double[] margins = new double[coefficients.outputs()];
    for (int i = 0; i < values.length; i++) {
      int column = indices == null ? i : indices[i];
      int at =
          listed.length == coefficients.width() && column < listed.length
              ? column
              : Arrays.binarySearch(listed, column);
      for (int output = 0; at >= 0 && output < margins.length; output++) {
        margins[output] += coefficients.values()[output][at] * values[i];
      }
    }
    Arrays.setAll(margins, output -> margins[output] + coefficients.intercepts()[output] + offset);
    return margins;
  }
}
