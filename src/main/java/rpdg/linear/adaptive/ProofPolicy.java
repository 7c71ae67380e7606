package rpdg.linear.adaptive;

import rpdg.solver.State;

/**
 * When to spend a pass on a proof: if it is expected to end the fit, and now and then if the gap
 * that users see has fallen far behind.
 */
final class ProofPolicy {
  /** The least stages between two proofs that only keep the reported gap current. */
  private static final int INTERVAL = 8;

  /** The factor by which the reported gap must be behind for such a proof. */
  private static final double LAG = 1e3;

  private static final double MOST_SHORTFALL = 10;

  /** The last proof's gap over the one that was expected of it. */
  private double shortfall = 1;

  private int stagesSinceProof;

  /** Counts a new point, and tells whether its proof is due. */
  boolean due(double gap, double expectedGap, double allowed) {
    stagesSinceProof++;
    boolean decisive = expectedGap * shortfall <= allowed;
    boolean behind = stagesSinceProof >= INTERVAL && expectedGap * LAG < gap;
    return gap > allowed && (decisive || behind);
  }

  /** Whether a proof at the latest point is still to be had, and would lower the gap. */
  boolean gains(double gap, double expectedGap) {
    return stagesSinceProof > 0 && expectedGap < gap;
  }

  void proved(double gap, double expectedGap) {
    stagesSinceProof = 0;
    shortfall = expectedGap > 0 ? Math.max(1, Math.min(MOST_SHORTFALL, gap / expectedGap)) : 1;
  }

  void save(State state) {
    state.put("proof", shortfall, stagesSinceProof);
  }

  void restore(State state) {
    shortfall = state.array("proof")[0];
    stagesSinceProof = (int) state.array("proof")[1];
  }
}
