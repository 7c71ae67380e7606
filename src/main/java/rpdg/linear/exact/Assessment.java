package rpdg.linear.exact;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.problem.Finding;
import rpdg.solver.Candidate;
import rpdg.solver.StopReason;

/**
 * What the exact curvature has shown of a point.
 *
 * @param gap bounds its error while the parameters outside the subspace are held; infinity if
 *     unknown
 * @param reason why the fit may end here, if it may
 */
record Assessment(
    Candidate point, double gap, @Nullable StopReason reason, List<Finding> findings) {
  static final Assessment NONE = open(Candidate.NONE, Double.POSITIVE_INFINITY);

  static Assessment open(Candidate point, double gap) {
    return new Assessment(point, gap, null, List.of());
  }

  double objective() {
    return point.objective();
  }
}
