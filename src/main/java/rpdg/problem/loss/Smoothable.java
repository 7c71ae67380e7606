package rpdg.problem.loss;

import org.jspecify.annotations.Nullable;

/**
 * A family whose loss is a maximum over slopes u, smoothed as in Section 4.2 of the paper: {@code
 * width / 2 (u - centre)^2} is subtracted inside the maximum. The closer a row's centre is to its
 * slope at the optimum, the less the smoothing matters, however wide it is.
 */
public interface Smoothable extends Family {

  /** How far outside the smoothed band, in slopes, a row's curvature has faded to a quarter. */
  double FADING = 0.15;

  /** The same loss with other smoothing. Without a centre, every row's is 0. */
  Smoothable smoothed(double width, @Nullable Centre centre);

  /** The slope of the batch's row r, without its weight. */
  double slope(Batch rows, int r);

  /**
   * The share of the band's curvature that a row gets whose slope is cut off by this much. The true
   * curvature is 0 outside the band. Fading it instead lets the metric see the rows that a step is
   * about to bring in, so that steps seldom overshoot. Rows that have all but faded get 0, and cost
   * the metric nothing.
   */
  static double fade(double cutOff) {
    double nearness = FADING / (FADING + Math.abs(cutOff));
    return nearness < 0.1 ? 0 : nearness * nearness;
  }
}
