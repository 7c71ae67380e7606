package rpdg.linear.newton;

import java.util.Arrays;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;

/**
 * Tells when a loop has stopped making progress. Near the optimum the objective moves by rounding
 * alone while the gap and the steps still shrink, and while a far row is being fitted only its
 * curvature does. So any of these counts.
 */
final class StallRule {
  /** The passes that a loop may spend without progress. */
  private static final int PATIENCE = 40;

  /** What the logarithm of a residual must fall by, from its least so far. */
  private static final double PROGRESS = 0.1;

  /** The curvature wavers more, so it must fall this many times as far. */
  private static final double WAVERING = 5;

  @Saved private final double[] leastResiduals = new double[3];

  /** How far the objective is above its least so far. */
  @Saved private double rise;

  @Saved private double idle;

  StallRule() {
    restart();
  }

  void restart() {
    Arrays.fill(leastResiduals, Double.POSITIVE_INFINITY);
    rise = 0;
    idle = 0;
  }

  void record(Move move, Step step, double expectedGap, double passes) {
    if (Double.isInfinite(move.decrease())) {
      restart();
      return;
    }
    boolean progress = move.decrease() - rise > Candidate.NOISE * move.point().objective();
    rise = Math.max(0, rise - move.decrease());
    double[] residuals = {
      Math.log(expectedGap), Math.log(step.descent()), step.logCurvature() / WAVERING
    };
    for (int i = 0; i < residuals.length; i++) {
      if (residuals[i] < leastResiduals[i] - PROGRESS) {
        leastResiduals[i] = residuals[i];
        progress = true;
      }
    }
    // An iteration that left x as it was will only be repeated.
    idle = progress ? 0 : idle + (move.length() == 0 ? PATIENCE / 2.0 : passes);
  }

  boolean stalled() {
    return idle >= PATIENCE;
  }
}
