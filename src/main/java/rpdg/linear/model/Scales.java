package rpdg.linear.model;

import rpdg.data.ColumnStatistics;
import rpdg.problem.loss.Family;

/**
 * Sizes that come from the data.
 *
 * @param variances the mean square of each parameter's column as the solver sees it, for one output
 * @param ranges the distance between the least and greatest value of each of them
 * @param typicalLoss the size of the loss before anything is fitted
 */
public record Scales(double[] variances, double[] ranges, double typicalLoss, LabelSizes labels) {
  /** The loss's greatest curvature, or without one that of a row fitted to the mean label. */
  public static double rowCurvature(Coordinates coordinates) {
    Family family = coordinates.model().family();
    return Double.isFinite(family.maxCurvature())
        ? family.maxCurvature()
        : LabelSizes.curvatureAt(family, coordinates.columns().summary().labelMean());
  }

  static Scales of(Coordinates coordinates) {
    ColumnStatistics columns = coordinates.columns();
    double[] variances = new double[coordinates.layout().stride()];
    double[] ranges = new double[variances.length];
    variances[0] = 1;
    ranges[0] = 1;
    for (int j = 1; j < variances.length; j++) {
      double offCentre = columns.mean(j - 1) - coordinates.centres()[j];
      variances[j] = columns.populationVariance(j - 1) + offCentre * offCentre;
      ranges[j] = columns.range(j - 1);
    }
    return new Scales(
        variances, ranges, Starts.typicalLoss(coordinates), LabelSizes.of(coordinates));
  }
}
