package rpdg.problem.loss;

import rpdg.linalg.Elementary;

/** {@code log(cosh(margin - label))}: quadratic for small errors and linear for large ones. */
public record LogCosh() implements Loss {
  @Override
  public String name() {
    return "log-cosh";
  }

  @Override
  public double value(double margin, double label) {
    double error = Math.abs(margin - label);
    return error + Math.log1p(Math.exp(-2 * error)) - Math.log(2);
  }

  @Override
  public double slope(double margin, double label) {
    return Math.tanh(margin - label);
  }

  @Override
  public double curvature(double margin, double label) {
    double slope = slope(margin, label);
    return 1 - slope * slope;
  }

  @Override
  public double conjugate(double slope, double label) {
    return slope * label + (Elementary.xLogX(1 + slope) + Elementary.xLogX(1 - slope)) / 2;
  }

  @Override
  public double maxCurvature() {
    return 1;
  }
}
