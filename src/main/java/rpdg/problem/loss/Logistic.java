package rpdg.problem.loss;

/** The binary log loss, {@code log(1 + e^margin) - label margin}. */
public record Logistic() implements Loss {
  @Override
  public double value(double margin, double label) {
    double wrong = (1 - 2 * label) * margin;
    return Math.max(wrong, 0) + Logs.log1p(Math.exp(-Math.abs(wrong)));
  }

  @Override
  public double slope(double margin, double label) {
    double sign = 1 - 2 * label;
    return sign / (1 + Math.exp(-sign * margin));
  }

  @Override
  public double valueAndSlope(double margin, double label, double[] slopes, int at) {
    double sign = 1 - 2 * label;
    double wrong = sign * margin;
    double odds = Math.exp(-Math.abs(wrong));
    slopes[at] = sign * (wrong > 0 ? 1 : odds) / (1 + odds);
    return (wrong > 0 ? wrong : 0) + Logs.log1p(odds);
  }

  @Override
  public double curvature(double margin, double label) {
    double odds = Math.exp(-Math.abs(margin));
    return odds / ((1 + odds) * (1 + odds));
  }

  @Override
  public double conjugate(double slope, double label) {
    double miss = Math.abs(slope);
    return Logs.xLogX(miss) + Logs.xLogX(1 - miss);
  }

  @Override
  public double maxCurvature() {
    return 0.25;
  }

  @Override
  public double constantMargin(double meanLabel) {
    return meanLabel > 0 && meanLabel < 1 ? Math.log(meanLabel / (1 - meanLabel)) : 0;
  }

  @Override
  public Labels labels() {
    return Labels.BINARY;
  }
}
