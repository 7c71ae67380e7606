package rpdg.linear.model;

import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.block.LabelSample;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;

/**
 * Sizes of the labels that no outlier can move, from a sample's medians.
 *
 * @param centre the median label less its offset; 0 without an intercept or under another link
 * @param typical a label's usual distance from that; above 0
 * @param marginUnit a change in margin that matters: that distance, or 1 under another link
 * @param linkUnit the {@link Loss#marginUnit} of a row of that size that is fitted
 * @param curvature a smooth loss's in that row, and in that unit; about 1 for classes
 */
public record LabelSizes(
    double centre, double typical, double marginUnit, double linkUnit, double curvature) {
  /** The most multiples of the typical distance that count as the labels' spread. */
  private static final double MOST_SPREAD = 4;

  /** A label is far beyond this many. */
  private static final double FAR = 30;

  static LabelSizes of(Coordinates coordinates) {
    Family family = coordinates.model().family();
    LabelSample sample = coordinates.columns().totals().labelSample();
    if (family.labels().ofClasses()) {
      return new LabelSizes(0, 1, 1, 1, 1);
    }
    boolean identity = family.labels() == Labels.REAL;
    double centre = identity && coordinates.layout().intercept() ? sample.median() : 0;
    double typical = sample.distanceFrom(centre);
    if (typical == 0) {
      typical = Starts.labelSpread(coordinates);
    }
    if (identity) {
      return new LabelSizes(centre, typical, typical, 1, 1);
    }
    Loss loss = family.loss().orElseThrow();
    double unit = loss.marginUnit(loss.constantMargin(typical));
    return new LabelSizes(centre, typical, 1, unit, curvatureAt(family, typical) * unit * unit);
  }

  /** The curvature of a row that is fitted exactly to a label. */
  static double curvatureAt(Family family, double label) {
    Loss loss = family.loss().orElseThrow();
    return loss.curvature(loss.constantMargin(label), label);
  }

  /** The labels' spread is taken to be no more than this, whatever outliers make of it. */
  double mostSpread() {
    return MOST_SPREAD * typical;
  }

  /**
   * The most of an objective that counts for the tolerance. Where the loss grows in straight lines,
   * a far row adds to it without moving the optimum, so only what the usual rows could add counts.
   */
  public double ceiling(Coordinates coordinates) {
    Family family = coordinates.model().family();
    if (family.labels().ofClasses()) {
      return MOST_SPREAD + Math.log(family.outputs());
    }
    ColumnStatistics table = coordinates.columns();
    DataSummary data = table.summary();
    double reach =
        Math.max(data.labelMax() - centre, centre - data.labelMin()) + table.offsetSize();
    if (!family.piecewiseLinear() || reach <= FAR * typical) {
      return Double.POSITIVE_INFINITY;
    }
    double usualWeight = table.totals().labelSample().medianWeight() * (double) data.rows();
    return mostSpread() * Math.min(1, usualWeight / data.weight());
  }
}
