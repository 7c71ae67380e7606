package rpdg.linear.model;

import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.linalg.Vectors;
import rpdg.problem.Coefficients;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.ElasticNet;

/** Where a fit starts, and the sizes that follow from a model without features. */
public final class Starts {
  /** The share that a class without rows starts from; its optimum is 0. */
  private static final double ABSENT_CLASS = 1e-14;

  private Starts() {}

  /**
   * The points to try in turn: a warm start, if there is one, and the model without features.
   *
   * @param resumed a point that takes the place of the user's starting model
   */
  public static double[][] of(Coordinates coordinates, double @Nullable [] resumed) {
    Coefficients given = coordinates.model().start();
    double[] warm = resumed != null || given == null ? resumed : from(coordinates, given);
    double[] cold = aligned(coordinates, cold(coordinates));
    return warm == null ? new double[][] {cold} : new double[][] {warm, cold};
  }

  /** The feasible point for a model in the data's units. */
  public static double[] from(Coordinates coordinates, Coefficients model) {
    return aligned(coordinates, coordinates.fromModel(model));
  }

  private static double[] cold(Coordinates coordinates) {
    Layout layout = coordinates.layout();
    DataSummary data = coordinates.columns().summary();
    double[] x = new double[layout.dimension()];
    for (int k = 0; layout.intercept() && k < layout.outputs(); k++) {
      double weight = k < data.classWeights().length ? data.classWeights()[k] : 0;
      x[k * layout.stride()] =
          coordinates.model().family().labels() == Labels.CLASSES
              ? Math.log(Math.max(ABSENT_CLASS, weight / data.weight()))
              : constantMargin(coordinates) - coordinates.columns().meanOffset();
    }
    if (coordinates.model().family().piecewiseLinear()
        && usualSpread(coordinates) < labelSpread(coordinates)) {
      // Outliers have dragged the mean along, but will not move the optimum.
      x[0] = LabelSizes.of(coordinates).centre();
    }
    if (layout.scale()) {
      x[layout.scaleIndex()] = usualSpread(coordinates);
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = coordinates.net().clamp(j, x[j]);
    }
    return x;
  }

  /**
   * Smooth multinomial steps keep each parameter's mean over the classes, so it must start right.
   */
  private static double[] aligned(Coordinates coordinates, double[] x) {
    ElasticNet net = coordinates.net();
    if (coordinates.layout().outputs() == 1 || !coordinates.penalty().smooth()) {
      return x;
    }
    double[] aligned = Vectors.minus(x, net.ridge().centre());
    coordinates.layout().removeMeanOverOutputs(aligned);
    Vectors.axpy(1, net.ridge().centre(), aligned);
    return aligned;
  }

  private static double constantMargin(Coordinates coordinates) {
    double mean = coordinates.columns().summary().labelMean();
    return coordinates.layout().intercept()
        ? coordinates.model().family().loss().map(loss -> loss.constantMargin(mean)).orElse(mean)
        : 0;
  }

  /** The size of a residual before anything is fitted; above 0. */
  static double labelSpread(Coordinates coordinates) {
    DataSummary data = coordinates.columns().summary();
    boolean identity = coordinates.model().family().labels() == Labels.REAL;
    double offCentre = identity ? data.labelMean() - constantMargin(coordinates) : 0;
    double spread = Math.hypot(data.labelPopulationStd(), offCentre);
    return spread > 0 ? spread : Math.max(1e-100, 1e-6 * Math.abs(data.labelMean()));
  }

  /** The same, but for far outliers. */
  static double usualSpread(Coordinates coordinates) {
    return Math.min(labelSpread(coordinates), LabelSizes.of(coordinates).mostSpread());
  }

  /** The size of the loss before anything is fitted. */
  static double typicalLoss(Coordinates coordinates) {
    Family family = coordinates.model().family();
    if (family.labels().ofClasses()) {
      return 1;
    }
    if (family.piecewiseLinear()) {
      return usualSpread(coordinates);
    }
    double mean = coordinates.columns().summary().labelMean();
    Loss loss = family.loss().orElseThrow();
    double margin =
        family.labels() == Labels.REAL ? constantMargin(coordinates) : loss.constantMargin(mean);
    return loss.value(margin, mean + labelSpread(coordinates));
  }
}
