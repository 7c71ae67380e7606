package rpdg.problem.loss;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A loss with a kink, which is always smoothed. */
public record Smoothed(Kinked function, @Nullable Centre centre) implements Smoothable {
  /** Where in the sums the rows' {@link #room} goes. */
  private static final int ROOM = FLOWS + 2;

  @Override
  public String name() {
    return function.name();
  }

  @Override
  public double width() {
    return function.width();
  }

  @Override
  public Smoothable smoothed(double width, @Nullable Centre centre) {
    return new Smoothed(function.withWidth(width), centre);
  }

  @Override
  public Optional<Loss> loss() {
    return Optional.of(function);
  }

  @Override
  public Labels labels() {
    return function.labels();
  }

  @Override
  public double maxCurvature() {
    return function.maxCurvature();
  }

  @Override
  public double curvatureRange(double scale) {
    return function.curvatureRange();
  }

  @Override
  public double slope(Batch rows, int r) {
    return function.slope(rows.margins[r] + function.width() * rows.centres[r], rows.labels[r]);
  }

  /** How far a slope may safely move either way. It is 0 unless the row is near its kink. */
  private double room(double slope, double label) {
    return Math.min(slope - function.leastSlope(label), function.greatestSlope(label) - slope);
  }

  @Override
  public int sumCount() {
    return ROOM + 1;
  }

  @Override
  public void slopes(Batch rows, double[] sums) {
    double support = 0;
    double slack = 0;
    double squares = 0;
    double net = 0;
    double gross = 0;
    double room = 0;
    for (int r = 0; r < rows.count; r++) {
      double weight = rows.weights[r];
      double slope = slope(rows, r);
      double minorant = slope * (rows.margins[r] - function.kink(rows.labels[r]));
      support += weight * minorant;
      slack += weight * (function.exactValue(rows.margins[r], rows.labels[r]) - minorant);
      squares += weight * (slope - rows.centres[r]) * (slope - rows.centres[r]);
      rows.margins[r] = weight * slope;
      net += weight * slope;
      gross += weight * Math.abs(slope);
      room += weight * room(slope, rows.labels[r]);
    }
    double pull = function.width() / 2 * squares;
    sums[VALUE] += support - pull;
    sums[EXCESS] += slack + pull;
    sums[SLACK] += slack;
    sums[FLOWS] += net;
    sums[FLOWS + 1] += gross;
    sums[ROOM] += room;
  }

  @Override
  public double curvatures(Batch rows, double caution) {
    double width = function.width();

    for (int r = 0; r < rows.count; r++) {
      double free = (rows.margins[r] - function.kink(rows.labels[r])) / width + rows.centres[r];
      rows.margins[r] = rows.weights[r] * Smoothable.fade(free - slope(rows, r)) / width;
    }
    return 0;
  }

  /**
   * Rows near the kink can change their slopes at next to no cost to the bound. So if they have the
   * room, each gives up the same share of it, which is the third number.
   */
  @Override
  public double[] balance(double[] sums) {
    return Math.abs(sums[FLOWS]) < sums[ROOM]
        ? new double[] {1, 1, sums[FLOWS] / sums[ROOM]}
        : Arrays.copyOf(Smoothable.super.balance(sums), 3);
  }

  @Override
  public double[] unbalanced() {
    return new double[] {1, 1, 0};
  }

  @Override
  public double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports) {
    double support = 0;
    for (int r = 0; r < rows.count; r++) {
      double slope = slope(rows, r);
      slope -= factors[2] * room(slope, rows.labels[r]);
      slope *= rows.weights[r] * factors[slope > 0 ? 1 : 0];
      support += slope * (rows.margins[r] - function.kink(rows.labels[r]));
      rows.margins[r] = slope;
    }
    for (int l = 0; l < levels.length; l++) {
      supports[l] += levels[l] * support;
    }
    return 0;
  }
}
