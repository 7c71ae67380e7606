package rpdg.linear.certificate;

import rpdg.data.ColumnStatistics;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Layout;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.ElasticNet;

/**
 * What rounding in an ordinary pass may do to a gap. Margins are off by a share of their terms,
 * however those cancel, and centring a gradient leaves an error that grows with the column's mean.
 * On usual data both are near 1e-15 of the objective.
 */
final class Rounding {
  private static final double ERROR = 4 * Math.ulp(1.0);

  private final LinearSum sum;

  /** The mean square of each column as the user gave it. */
  private final double[] squares;

  /** What an error of one centre in each slope costs: its square, its share, and itself. */
  private double underRidge;

  private double underL1;
  private double inBox;

  Rounding(LinearSum sum) {
    this.sum = sum;
    Coordinates coordinates = sum.coordinates();
    ColumnStatistics table = coordinates.columns();
    ElasticNet net = coordinates.net();
    Layout layout = sum.layout();
    squares = new double[layout.stride()];
    squares[0] = 1;
    for (int j = 1; j < squares.length; j++) {
      double mean = table.mean(j - 1) + table.shifts()[j - 1];
      squares[j] = table.populationVariance(j - 1) + mean * mean;
    }
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      for (int j = 1; j < layout.stride(); j++) {
        double centre = Math.abs(coordinates.centres()[j]);
        double width = net.upper()[start + j] - net.lower()[start + j];
        double l2 = net.ridge().weights()[start + j];
        if (width > 0 && l2 > 0) {
          underRidge += centre * centre / (2 * l2);
        } else if (width > 0 && net.l1()[start + j] > 0) {
          underL1 = Math.max(underL1, centre / net.l1()[start + j]);
        } else if (Double.isFinite(width)) {
          inBox += centre * width;
        }
      }
    }
  }

  /** The error of the objective at a point, or of a minorant there. */
  double ofValue(Point point) {
    Layout layout = sum.layout();
    double[] x = point.x();
    double terms = 0;
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      for (int j = 0; j < squares.length; j++) {
        terms += x[start + j] * squares[j] * x[start + j];
      }
    }
    double unit = sum.family().labels() == Labels.REAL ? 0 : sum.scales().labels().linkUnit();
    double offsets = sum.coordinates().columns().offsetSize();
    return slopeError(point) * (Math.sqrt(terms / layout.outputs()) + offsets + unit);
  }

  /** The error of the bound that a point leads to. */
  double ofBound(Point point) {
    double error = slopeError(point);
    return ofValue(point) + error * (error * underRidge + underL1 * point.objective() + inBox);
  }

  private double slopeError(Point point) {
    // At a kink, the loss is as steep as ever, however small the smoothed slope.
    double atKinks = sum.family().piecewiseLinear() ? 1 : 0;
    return ERROR * (atKinks + sum.family().meanSlope(point.evaluation().sums()));
  }
}
