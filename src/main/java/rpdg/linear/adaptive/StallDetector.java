package rpdg.linear.adaptive;

import rpdg.solver.Candidate;
import rpdg.solver.State;

/**
 * Tells when a fit has stopped making progress. Near the optimum the objective moves by rounding
 * alone while the gap still falls, so either counts.
 */
final class StallDetector {
  private static final int PATIENCE = 30;

  /** A residual must fall to this share of the least so far. */
  private static final double PROGRESS = 0.9;

  private double leastResidual = Double.POSITIVE_INFINITY;
  private int stagesWithoutProgress;

  /**
   * Takes in a stage.
   *
   * @param decrease in the objective, as a share of it
   * @param residual any measure that is 0 at the optimum
   */
  void record(double decrease, double residual) {
    boolean nearer = residual < PROGRESS * leastResidual;
    leastResidual = nearer ? residual : leastResidual;
    stagesWithoutProgress = nearer || decrease > Candidate.NOISE ? 0 : stagesWithoutProgress + 1;
  }

  boolean stalled() {
    return stagesWithoutProgress >= PATIENCE;
  }

  void save(State state) {
    state.put("stall", leastResidual, stagesWithoutProgress);
  }

  void restore(State state) {
    leastResidual = state.array("stall")[0];
    stagesWithoutProgress = (int) state.array("stall")[1];
  }
}
