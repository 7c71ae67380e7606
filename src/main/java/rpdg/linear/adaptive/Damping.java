package rpdg.linear.adaptive;

import rpdg.solver.State;

/**
 * How far the metric is stiffened beyond the curvature, as in Levenberg and Marquardt's method.
 * Without it, early Newton steps on rare columns overshoot. It fades after each full step, and
 * returns after a shortened one.
 */
final class Damping {
  private static final double FIRST = 1e-4;
  private static final double WARM = 1e-8;
  private static final double MOST = 0.1;
  private static final double LEAST = 1e-13;
  private static final double FADING = 0.2;

  private double share = FIRST;

  /** Near the optimum, where a warm start begins, damping would only spoil the Newton step. */
  void startWarm() {
    share = WARM;
  }

  /** The share of the loss's greatest curvature that is added to the diagonal. */
  double share() {
    return share;
  }

  /**
   * See {@link Family#curvatures}. It starts near a third, and fades more slowly than the share.
   */
  double caution() {
    return Math.min(0.5, Math.sqrt(1000 * share));
  }

  /** Takes in the share of the full step that was kept. */
  void record(double length) {
    double factor = length >= 1 ? FADING : Math.min(1 / length, 100);
    share = Math.max(LEAST, Math.min(MOST, share * factor));
  }

  void save(State state) {
    state.put("damping", share);
  }

  void restore(State state) {
    share = state.number("damping");
  }
}
