package rpdg.problem.loss;

/** Half the squared error. */
public record Squared() implements Loss {
  @Override
  public String name() {
    return "squared";
  }

  @Override
  public double value(double margin, double label) {
    return (margin - label) * (margin - label) / 2;
  }

  @Override
  public double slope(double margin, double label) {
    return margin - label;
  }

  @Override
  public double curvature(double margin, double label) {
    return 1;
  }

  @Override
  public double conjugate(double slope, double label) {
    return slope * (label + slope / 2);
  }

  @Override
  public double maxCurvature() {
    return 1;
  }

  @Override
  public double curvatureRange() {
    return Double.POSITIVE_INFINITY;
  }
}
