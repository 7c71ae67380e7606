package rpdg.problem.loss;

/** The square of the hinge loss. */
public record SquaredHinge() implements Loss {
  @Override
  public String name() {
    return "squared-hinge";
  }

  @Override
  public double value(double margin, double label) {
    double shortfall = shortfall(margin, label);
    return shortfall * shortfall;
  }

  @Override
  public double slope(double margin, double label) {
    return -2 * (2 * label - 1) * shortfall(margin, label);
  }

  @Override
  public double curvature(double margin, double label) {
    return shortfall(margin, label) > 0 ? 2 : 0;
  }

  @Override
  public double conjugate(double slope, double label) {
    return slope * (2 * label - 1 + slope / 4);
  }

  @Override
  public double maxCurvature() {
    return 2;
  }

  @Override
  public double curvatureRange() {
    return 0.25;
  }

  @Override
  public double constantMargin(double meanLabel) {
    return 2 * meanLabel - 1;
  }

  @Override
  public Labels labels() {
    return Labels.BINARY;
  }

  private static double shortfall(double margin, double label) {
    return Math.max(0, 1 - (2 * label - 1) * margin);
  }
}
