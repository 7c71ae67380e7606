package rpdg.problem.loss;

/**
 * Huber's loss with its scale s, as MLlib has it: {@code max over |u| <= epsilon of u (margin -
 * label) + s (1 - u^2) / 2}, which is jointly convex in the margin and s.
 */
record Huber(double epsilon) implements Family {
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
    return scale;
  }

  @Override
  public void slopes(Batch rows, double[] sums) {
    double value = 0;
    double inScale = 0;
    double net = 0;
    double gross = 0;
    for (int r = 0; r < rows.count; r++) {
      double residual = rows.margins[r] - rows.labels[r];
      double slope = slope(residual, rows.scale);
      double weight = rows.weights[r];
      value += weight * support(slope, residual, rows.scale);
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
      double slope = (rows.margins[r] - rows.labels[r]) / rows.scale;
      rows.margins[r] = Math.abs(slope) <= epsilon ? rows.weights[r] / rows.scale : 0;
      inScale += rows.margins[r] * slope * slope;
    }
    return inScale;
  }

  @Override
  public double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports) {
    double inScale = 0;
    for (int r = 0; r < rows.count; r++) {
      double residual = rows.margins[r] - rows.labels[r];
      double slope = slope(residual, rows.scale) * factors[residual > 0 ? 1 : 0];
      double weight = rows.weights[r];
      for (int l = 0; l < levels.length; l++) {
        supports[l] += weight * levels[l] * support(slope, residual, rows.scale);
      }
      inScale += weight * (1 - slope * slope) / 2;
      rows.margins[r] = weight * slope;
    }
    return inScale;
  }

  private double slope(double residual, double scale) {
    return Math.max(-epsilon, Math.min(epsilon, residual / scale));
  }

  private static double support(double slope, double residual, double scale) {
    return slope * residual + scale * (1 - slope * slope) / 2;
  }
}
