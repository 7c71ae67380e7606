package rpdg.linear.certificate;

import java.util.Arrays;
import rpdg.linear.model.Point;
import rpdg.solver.Saved;

/**
 * Estimates the objective less the optimum where no gap exists, from what the next step expects to
 * gain and what the last ones did gain. It is no proof, and only tells when a check is due.
 */
public final class ErrorEstimate {
  /** The error is taken to be this many times the expected gain, as a model may be too stiff. */
  public static final double SAFETY = 100;

  /** The iterations to look back on when the model is only part of the curvature. */
  private static final int WINDOW = 10;

  /** The last iterations' decreases, the latest first. */
  @Saved private final double[] decreases = new double[WINDOW];

  @Saved private double error = Double.POSITIVE_INFINITY;

  ErrorEstimate() {
    Arrays.fill(decreases, Double.POSITIVE_INFINITY);
  }

  void takeOver(ErrorEstimate earlier) {
    System.arraycopy(earlier.decreases, 0, decreases, 0, WINDOW);
  }

  void record(double decrease) {
    System.arraycopy(decreases, 0, decreases, 1, WINDOW - 1);
    decreases[0] = decrease;
    error = Double.isInfinite(decrease) ? decrease : error;
  }

  /**
   * Takes in a step.
   *
   * @param descent twice the gain that the step expects
   * @param complete whether its model is all of the curvature
   */
  void beforeStep(Point point, double descent, boolean complete) {
    double recent = Arrays.stream(decreases, 0, complete ? 1 : WINDOW).sum();
    error = Math.max(SAFETY * Math.abs(descent), recent) + point.evaluation().slack();
  }

  /** Where no step lowers the objective, earlier gains say nothing. */
  void atStandstill(Point point, double descent) {
    error = SAFETY * Math.abs(descent) + point.evaluation().slack();
  }

  double error() {
    return error;
  }

  /** What the objective has fallen by over the last ten iterations. */
  double recentFall() {
    return Arrays.stream(decreases).sum();
  }
}
