package rpdg.bench;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionModel;

/** Any contestant's model, in the data's units: slopes and an intercept for each output. */
record LinearModel(double[][] slopes, double[] intercepts) implements Serializable {

  static LinearModel of(Model<?> model) {
    if (model instanceof LogisticRegressionModel m) {
      Matrix matrix = m.coefficientMatrix();
      double[] all = matrix.transpose().toArray();
      double[][] slopes = new double[matrix.numRows()][];
      int width = matrix.numCols();
      Arrays.setAll(slopes, k -> Arrays.copyOfRange(all, k * width, (k + 1) * width));
      return new LinearModel(slopes, m.interceptVector().toArray());
    }
    if (model instanceof LinearSVCModel m) {
      return of(m.coefficients(), m.intercept());
    }
    if (model instanceof LinearRegressionModel m) {
      return of(m.coefficients(), m.intercept());
    }
    GeneralizedLinearRegressionModel m = (GeneralizedLinearRegressionModel) model;
    return of(m.coefficients(), m.intercept());
  }

  private static LinearModel of(Vector slopes, double intercept) {
    return new LinearModel(new double[][] {slopes.toArray()}, new double[] {intercept});
  }

  double[] margins(Vector x) {
    double[] values = x instanceof SparseVector s ? s.values() : x.toArray();
    double[] margins = intercepts.clone();
    for (int k = 0; k < margins.length; k++) {
      for (int e = 0; e < values.length; e++) {
        margins[k] += values[e] * slopes[k][x instanceof SparseVector s ? s.indices()[e] : e];
      }
    }
    return margins;
  }
}
