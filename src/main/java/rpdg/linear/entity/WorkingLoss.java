package rpdg.linear.entity;

import rpdg.problem.loss.Loss;

/**
 * The quadratic with which R's {@code glm} starts, around a mean halfway between a row's label and
 * the mean label. From a constant, Newton's step under a log link would go far past a large label.
 */
record WorkingLoss(Loss loss, double meanLabel) implements Loss {
  @Override
  public String name() {
    return "working " + loss.name();
  }

  @Override
  public double value(double margin, double label) {
    double slope = slope(margin, label);
    return slope * slope / (2 * curvature(margin, label));
  }

  @Override
  public double slope(double margin, double label) {
    double around = around(label);
    return loss.slope(around, label) + curvature(margin, label) * (margin - around);
  }

  @Override
  public double curvature(double margin, double label) {
    return loss.curvature(around(label), (label + meanLabel) / 2);
  }

  private double around(double label) {
    return loss.constantMargin((label + meanLabel) / 2);
  }

  @Override
  public double conjugate(double slope, double label) {
    return slope * (slope / 2 - slope(0, label)) / curvature(0, label);
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double curvatureRange() {
    return Double.POSITIVE_INFINITY;
  }
}
