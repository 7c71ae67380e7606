package rpdg.linear.adaptive;

import rpdg.solver.State;

/**
 * How many sampled steps a stage takes. They go on, and grow, while they gain more than they cost;
 * otherwise they are tried again only as a small share of the work.
 */
final class SamplingPolicy {
  /** The share of the stages' work that may go to trials. */
  private static final double TRIAL_SHARE = 0.06;

  /** How many stages a fit is expected to take, before anything is known. */
  private static final int EXPECTED_STAGES = 8;

  /** Each step may leave a vector on the driver. */
  private static final long POINT_BYTES = 64L << 20;

  private final int components;
  private final int most;
  private double credit;
  private int paying;
  private boolean tried;

  SamplingPolicy(int components, int dimension) {
    this.components = components;
    long affordable = Math.max(1, POINT_BYTES / ((long) Double.BYTES * dimension));
    this.most =
        components == 1 ? 0 : (int) (affordable < components ? affordable : 4L * components);
  }

  /** A warm start is near enough for full steps to finish it. */
  void skipFirstTrial() {
    tried = true;
  }

  /** The steps for the next stage. */
  int next(double stageCost, double stepCost) {
    int trial = Math.min(most, components);
    if (!tried) {
      double affordable = TRIAL_SHARE * EXPECTED_STAGES * stageCost / stepCost;
      return (int) Math.min(trial, Math.max(2, affordable));
    }
    return paying > 0 ? paying : credit >= trial * stepCost ? trial : 0;
  }

  /** Sets a share of some work aside for trials. */
  void earn(double work) {
    credit += TRIAL_SHARE * work;
  }

  /**
   * Takes in a stage.
   *
   * @param advantage its decrease over the most that its first step alone was expected to give
   */
  void record(int steps, double stageCost, double stepCost, double advantage) {
    if (steps > 0) {
      tried = true;
      boolean paid = advantage > 1 + steps * stepCost / stageCost;
      paying = paid ? Math.min(most, 2 * steps) : 0;
      credit -= paid ? 0 : steps * stepCost;
    }
  }

  void save(State state) {
    state.put("allowance", credit, paying, tried ? 1 : 0);
  }

  void restore(State state) {
    double[] values = state.array("allowance");
    credit = values[0];
    paying = (int) values[1];
    tried = values[2] == 1;
  }
}
