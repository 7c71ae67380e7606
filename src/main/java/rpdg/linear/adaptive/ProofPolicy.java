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

  private int stagesSinceProof;

  /** Counts a new point, and tells whether its proof is due. */
  boolean due(double gap, double expectedGap, double allowed) {
    stagesSinceProof++;
    boolean decisive = expectedGap <= allowed;
    boolean behind = stagesSinceProof >= INTERVAL && expectedGap * LAG < gap;
    return gap > allowed && (decisive || behind);
  }

  /** Whether a proof at the latest point is still to be had, and would lower the gap. */
  boolean gains(double gap, double expectedGap) {
    return stagesSinceProof > 0 && expectedGap < gap;
  }

  void proved() {
    stagesSinceProof = 0;
  }

  void save(State state) {
    state.put("proof", stagesSinceProof);
  }

  void restore(State state) {
    stagesSinceProof = (int) state.number("proof");
  }
}
