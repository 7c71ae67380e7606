package rpdg.problem.loss;

import java.util.Optional;

/** Any smooth {@link Loss}, row by row. */
record Pointwise(Loss function) implements Family {
  private static final int CURVATURES = FLOWS + 2;

  @Override
  public String name() {
    return function.name();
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
  public int outward(double label) {
    return function.outward(label);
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
  public int sumCount() {
    return CURVATURES + 2;
  }

  @Override
  public Curvatures curvatures(double[] sums) {
    return new Curvatures(sums[CURVATURES], sums[CURVATURES + 1]);
  }

  @Override
  public void slopes(Batch rows, double[] sums) {
    function.valuesAndSlopes(rows);
    function.addCurvatures(rows, sums, CURVATURES);
    double[] margins = rows.margins;
    double value = 0;
    double net = 0;
    double gross = 0;
    for (int r = 0; r < rows.count; r++) {
      value += rows.weights[r] * rows.values[r];
      double slope = rows.weights[r] * margins[r];
      margins[r] = slope;
      net += slope;
      gross += Math.abs(slope);
    }
    sums[VALUE] += value;
    sums[FLOWS] += net;
    sums[FLOWS + 1] += gross;
  }

  @Override
  public double curvatures(Batch rows, double caution) {
    double share = Double.isFinite(function.curvatureRange()) ? caution : 0;
    for (int r = 0; r < rows.count; r++) {
      double curvature = function.curvature(rows.margins[r], rows.labels[r]);
      double slope = share == 0 ? 0 : function.slope(rows.margins[r], rows.labels[r]);
      double floor = share * Math.abs(slope) / function.marginUnit(rows.margins[r]);
      rows.margins[r] = rows.weights[r] * Math.max(curvature, floor);
    }
    return 0;
  }

  @Override
  public void derivatives(double[] margins, double label, double[] slopes, double[] q) {
    slopes[0] = function.slope(margins[0], label);
    q[0] = function.curvature(margins[0], label);
  }

  @Override
  public double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports) {
    for (int r = 0; r < rows.count; r++) {
      double margin = rows.margins[r];
      double label = rows.labels[r];
      double slope = function.slope(margin, label);
      slope *= factors[slope > 0 ? 1 : 0];
      for (int l = 0; l < levels.length; l++) {
        double scaled = levels[l] * slope;
        supports[l] += rows.weights[r] * (scaled * margin - function.conjugate(scaled, label));
      }
      rows.margins[r] = rows.weights[r] * slope;
    }
    return 0;
  }
}
