package rpdg.problem.loss;

import org.jspecify.annotations.Nullable;

/**
 * Huber's loss with its scale s, as MLlib has it: {@code max over |u| <= epsilon of u (margin -
 * label) + s (1 - u^2) / 2}, which is jointly convex in the margin and s. It has a kink at s = 0,
 * which is optimal when most rows can be fitted exactly; only near there does it need smoothing.
 */
record Huber(double epsilon, double width, @Nullable Centre centre) implements Smoothable {
  public static final LossParameter EPSILON =
      new LossParameter(
          "epsilon",
          1.35,
          "above 1",
          epsilon -> epsilon > 1,
          "Where the loss turns linear, in units of its scale.");

  @Override
  public String name() {
    return "huber " + epsilon;
  }

  @Override
  public Smoothable smoothed(double width, @Nullable Centre centre) {
    return new Huber(epsilon, width, centre);
  }

  @Override
  public boolean hasScale() {
    return true;
  }

  @Override
  public Labels labels() {
    return Labels.REAL;
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double curvatureRange(double scale) {
    return scale + width;
  }

  @Override
  public double slope(Batch rows, int r) {
    return clip(unclipped(rows, r));
  }

  private double unclipped(Batch rows, int r) {
    return (rows.margins[r] - rows.labels[r] + width * rows.centres[r]) / (rows.scale + width);
  }

  private double clip(double slope) {
    return Math.max(-epsilon, Math.min(epsilon, slope));
  }

  private static double support(double slope, double residual, double scale) {
    return slope * residual + scale * (1 - slope * slope) / 2;
  }

  @Override
  public void slopes(Batch rows, double[] sums) {
    double value = 0;
    double inScale = 0;
    double net = 0;
    double gross = 0;
    for (int r = 0; r < rows.count; r++) {
      double residual = rows.margins[r] - rows.labels[r];
      double slope = slope(rows, r);
      double weight = rows.weights[r];
      double support = support(slope, residual, rows.scale);
      if (width > 0) {
        double exactSlope = residual == 0 ? 0 : clip(residual / rows.scale);
        double slack = support(exactSlope, residual, rows.scale) - support;
        double pull = width / 2 * (slope - rows.centres[r]) * (slope - rows.centres[r]);
        sums[SLACK] += weight * slack;
        sums[EXCESS] += weight * (slack + pull);
        support -= pull;
      }
      value += weight * support;
      inScale += weight * (1 - slope * slope) / 2;
      rows.margins[r] = weight * slope;
      net += weight * slope;
      gross += weight * Math.abs(slope);
    }
    sums[VALUE] += value;
    sums[SCALE] += inScale;
    sums[FLOWS] += net;
    sums[FLOWS + 1] += gross;
  }

  @Override
  public double curvatures(Batch rows, double caution) {
    double inScale = 0;
    for (int r = 0; r < rows.count; r++) {
      double slope = slope(rows, r);
      double cutOff = unclipped(rows, r) - slope;
      double share = width > 0 ? Smoothable.fade(cutOff) : cutOff == 0 ? 1 : 0;
      rows.margins[r] = rows.weights[r] * share / (rows.scale + width);
      inScale += rows.margins[r] * slope * slope;
    }
    return inScale;
  }

  @Override
  public double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports) {
    double inScale = 0;
    for (int r = 0; r < rows.count; r++) {
      double residual = rows.margins[r] - rows.labels[r];
      double slope = slope(rows, r);
      slope *= factors[slope > 0 ? 1 : 0];
      double weight = rows.weights[r];
      for (int l = 0; l < levels.length; l++) {
        supports[l] += weight * levels[l] * support(slope, residual, rows.scale);
      }
      inScale += weight * (1 - slope * slope) / 2;
      rows.margins[r] = weight * slope;
    }
    return inScale;
  }
}
