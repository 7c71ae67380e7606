package rpdg.linear.model;

import rpdg.data.DataSummary;
import rpdg.linalg.Vectors;
import rpdg.problem.Coefficients;
import rpdg.problem.Shape;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.ElasticNet;

/** Where a fit starts, and the sizes that follow from a model without features. */
public final class Starts {
  /** The share that a class without rows starts from; its optimum is 0. */
  private static final double ABSENT_CLASS = 1e-14;

  private Starts() {}

  /** The user's starting model, if any, and then the model without features. */
  public static double[][] of(Coordinates coordinates) {
    Coefficients warm = coordinates.model().start();
    double[] cold = aligned(coordinates, cold(coordinates));
    return warm == null
        ? new double[][] {cold}
        : new double[][] {aligned(coordinates, coordinates.fromModel(warm)), cold};
  }

  private static double[] cold(Coordinates coordinates) {
    Shape shape = coordinates.shape();
    DataSummary data = coordinates.table().summary();
    double[] x = new double[shape.dimension()];
    for (int k = 0; shape.intercept() && k < shape.outputs(); k++) {
      double weight = k < data.classWeights().length ? data.classWeights()[k] : 0;
      x[k * shape.stride()] =
          coordinates.model().family().labels() == Labels.CLASSES
              ? Math.log(Math.max(ABSENT_CLASS, weight / data.weight()))
              : constantMargin(coordinates) - coordinates.table().meanOffset();
    }
    if (shape.scale()) {
      x[shape.scalePlace()] = labelSpread(coordinates);
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = coordinates.regulariser().clamp(j, x[j]);
    }
    return x;
  }

  /** Smooth multinomial steps keep each place's mean over the classes, so it must start right. */
  private static double[] aligned(Coordinates coordinates, double[] x) {
    ElasticNet regulariser = coordinates.regulariser();
    if (coordinates.shape().outputs() == 1 || !regulariser.smooth()) {
      return x;
    }
    double[] aligned = Vectors.minus(x, regulariser.prior());
    coordinates.shape().removeMeanOverOutputs(aligned);
    Vectors.axpy(1, regulariser.prior(), aligned);
    return aligned;
  }

  private static double constantMargin(Coordinates coordinates) {
    double mean = coordinates.table().summary().labelMean();
    return coordinates.shape().intercept()
        ? coordinates.model().family().loss().map(loss -> loss.constantMargin(mean)).orElse(mean)
        : 0;
  }

  /** The size of a residual before anything is fitted; above 0. */
  static double labelSpread(Coordinates coordinates) {
    DataSummary data = coordinates.table().summary();
    double spread =
        Math.hypot(data.labelPopulationStd(), data.labelMean() - constantMargin(coordinates));
    return spread > 0 ? spread : Math.max(1e-100, 1e-6 * Math.abs(data.labelMean()));
  }

  /** The size of the loss before anything is fitted. */
  static double typicalLoss(Coordinates coordinates) {
    Family family = coordinates.model().family();
    if (family.labels() == Labels.BINARY || family.labels() == Labels.CLASSES) {
      return 1;
    }
    double spread = labelSpread(coordinates);
    if (family.hasScale() || family.kinked().isPresent()) {
      return spread;
    }
    double above = coordinates.table().summary().labelMean() + spread;
    return family.loss().orElseThrow().value(constantMargin(coordinates), above);
  }
}
