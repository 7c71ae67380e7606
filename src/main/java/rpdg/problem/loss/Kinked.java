package rpdg.problem.loss;

/**
 * A loss {@code max over u in [least, greatest] of u (margin - kink)}, smoothed as in Section 4.2
 * of the paper: {@code width / 2 * u^2} is subtracted inside the maximum.
 */
public interface Kinked extends Loss {
  /** The margin at which the loss is not smooth. */
  double kink(double label);

  double leastSlope(double label);

  double greatestSlope(double label);

  /** The paper's delta, above 0. */
  double width();

  Kinked withWidth(double width);

  /** The value without smoothing. */
  default double exactValue(double margin, double label) {
    double excess = margin - kink(label);
    return excess * (excess > 0 ? greatestSlope(label) : leastSlope(label));
  }

  @Override
  default double value(double margin, double label) {
    double slope = slope(margin, label);
    return slope * (margin - kink(label) - width() / 2 * slope);
  }

  @Override
  default double slope(double margin, double label) {
    double free = (margin - kink(label)) / width();
    return Math.max(leastSlope(label), Math.min(greatestSlope(label), free));
  }

  @Override
  default double curvature(double margin, double label) {
    double free = (margin - kink(label)) / width();
    return free >= leastSlope(label) && free <= greatestSlope(label) ? 1 / width() : 0;
  }

  @Override
  default double conjugate(double slope, double label) {
    return slope * kink(label) + width() / 2 * slope * slope;
  }

  @Override
  default double maxCurvature() {
    return 1 / width();
  }

  @Override
  default double curvatureRange() {
    return width() / 4;
  }
}
