package rpdg.linear.curvature;

import rpdg.linear.model.LinearSum;
import rpdg.problem.Layout;
import rpdg.solver.Saved;

/**
 * When a metric is worth building anew: once the margins have moved, and the iterations since the
 * last build have cost about as much as another. That keeps builds to a bounded share of the work.
 */
final class RebuildPolicy {
  /**
   * Margins that have moved less than this share of the curvature's range leave the metric good.
   */
  private static final double SMALL_MOVE = 0.2;

  /**
   * How far the margins are apart at two points, in units of the curvature's range.
   *
   * @param greatest about that of the row that moved most
   */
  record Drift(double typical, double greatest) {
    static Drift between(double[] from, double[] to, LinearSum sum) {
      Layout layout = sum.layout();
      double[] ranges = sum.scales().ranges();
      double[] variances = sum.scales().variances();
      double farthest = 0;
      double squares = 0;
      for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
        for (int j = 0; j < layout.stride(); j++) {
          double change = to[start + j] - from[start + j];
          double reach = Math.abs(change) * ranges[j];
          farthest = reach > farthest ? reach : farthest;
          squares += change * change * variances[j];
        }
      }
      double range =
          sum.family().curvatureRange(layout.scaleOf(to)) * sum.scales().labels().linkUnit();
      double typical = Math.sqrt(squares / layout.outputs());
      return new Drift(typical / range, Math.max(typical, farthest) / range);
    }
  }

  @Saved private double costSinceBuild;

  void addIteration(double cost) {
    costSinceBuild += cost;
  }

  void built() {
    costSinceBuild = 0;
  }

  /** Whether the iterations have paid for a build of this cost since the last. */
  boolean affords(double buildCost) {
    return costSinceBuild >= buildCost;
  }

  /**
   * Whether to build. That pays sooner the further margins have moved, and if it leaves nothing
   * out.
   *
   * @param overdamped whether the damping has faded far below what the metric was built with. It
   *     would hide the difference between columns that nearly agree
   */
  boolean due(Drift move, boolean overdamped, boolean complete, double buildCost) {
    boolean stale = move.greatest > SMALL_MOVE || (move.typical > 0 && overdamped);
    double worth =
        complete
            ? Math.max(0.5, Math.min(4, 4 * move.typical))
            : Math.max(0.2, Math.min(1, 4 * move.typical));
    return stale && affords(buildCost / worth);
  }
}
