package rpdg.solver;

import java.util.Locale;

/** Why a fit ended. */
public enum StopReason {
  /** The duality gap is within tolerance: a proof. */
  GAP(true),
  /** The problem is too wide for a proof, and the checked estimate is within tolerance. */
  ESTIMATE(true),
  /** The objective is 0 to rounding, and no objective is below 0. */
  EXACT_FIT(true),
  /** Unpenalised coefficients separate some or all rows, so no optimum exists. */
  SEPARABLE(true),
  MAX_PASSES(false),
  /** The monitor said that time was up. */
  TIME_BUDGET(false),
  /** No step lowers the objective or the gap, though the tolerance is not met. */
  STALLED(false);

  private final boolean converged;

  StopReason(boolean converged) {
    this.converged = converged;
  }

  /** Whether a longer run has nothing to add. */
  public boolean converged() {
    return converged;
  }

  /** The name that users see, such as {@code max-passes}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
