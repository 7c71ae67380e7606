package rpdg.problem.loss;

import java.util.Optional;

/** Any {@link Loss}, row by row. */
record Pointwise(Loss function) implements Family {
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
  public void slopes(Batch rows, double[] sums) {
    if (function instanceof Kinked kinked) {
      addSmoothingErrors(kinked, rows, sums);
    }
    double[] margins = rows.margins;
    double value = 0;
    double net = 0;
    double gross = 0;
    for (int r = 0; r < rows.count; r++) {
      value += rows.weights[r] * function.valueAndSlope(margins[r], rows.labels[r], margins, r);
      double slope = rows.weights[r] * margins[r];
      margins[r] = slope;
      net += slope;
      gross += Math.abs(slope);
    }
    sums[VALUE] += value;
    sums[FLOWS] += net;
    sums[FLOWS + 1] += gross;
  }

  private static void addSmoothingErrors(Kinked loss, Batch rows, double[] sums) {
    double slack = 0;
    double squares = 0;
    for (int r = 0; r < rows.count; r++) {
      double margin = rows.margins[r];
      double label = rows.labels[r];
      double slope = loss.slope(margin, label);
      slack +=
          rows.weights[r] * (loss.exactValue(margin, label) - slope * (margin - loss.kink(label)));
      squares += rows.weights[r] * slope * slope;
    }
    sums[SLACK] += slack;
    sums[EXCESS] += slack + loss.width() / 2 * squares;
  }

  @Override
  public double curvatures(Batch rows) {
    for (int r = 0; r < rows.count; r++) {
      rows.margins[r] = rows.weights[r] * function.curvature(rows.margins[r], rows.labels[r]);
    }
    return 0;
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
        double conjugate =
            function instanceof Kinked kinked
                ? kinked.exactConjugate(scaled, label)
                : function.conjugate(scaled, label);
        supports[l] += rows.weights[r] * (scaled * margin - conjugate);
      }
      rows.margins[r] = rows.weights[r] * slope;
    }
    return 0;
  }
}
