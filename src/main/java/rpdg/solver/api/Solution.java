package rpdg.solver.api;

import java.util.OptionalDouble;

/** What a {@link Solver} found. */
public interface Solution {
  /** Why a run ended. */
  enum Stop {
    /** The gap is within the accuracy: a proof. */
    GAP,
    /**
     * All K iterations were taken, so the theorem promises the accuracy: in expectation for RPDG,
     * and provided that the Lipschitz constants are true.
     */
    ITERATION_BOUND,
    /** The budget ran out first. */
    MAX_ITERATIONS
  }

  /** Whichever of the last iterate and the ergodic mean has the lower objective. */
  double[] point();

  double[] lastIterate();

  double[] ergodicMean();

  /** The objective at {@link #point}, without smoothing or perturbation. */
  double objective();

  /**
   * A proven bound on the objective less the optimum, whatever the Lipschitz constants. There is
   * none when mu is 0 and X is unbounded.
   */
  OptionalDouble gap();

  Stop stop();

  long iterations();

  /** The paper's K for this problem and accuracy. */
  long iterationBound();

  /** How often a component was read, for any purpose. A pass reads m. */
  long componentReads();
}
