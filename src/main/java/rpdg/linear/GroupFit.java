package rpdg.linear;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.linear.inference.Tails;
import rpdg.problem.Finding;
import rpdg.solver.StopReason;

/**
 * The model of one group of rows.
 *
 * @param stopReason null if the group's rows were refused, as its findings then say
 * @param coefficients those of the features, then the intercept; none without a stop reason
 * @param errors their standard errors, NaN where there is none; empty if none were worked out
 * @param laws of the statistics that those errors give
 */
public record GroupFit(
    String name,
    long rows,
    @Nullable StopReason stopReason,
    double objective,
    double gap,
    List<Finding> findings,
    double[] coefficients,
    double[] errors,
    List<Tails> laws)
    implements Serializable {
  public boolean converged() {
    return stopReason != null && stopReason.converged();
  }
}
