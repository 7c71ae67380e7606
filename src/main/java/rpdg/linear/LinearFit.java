package rpdg.linear;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.linear.exact.Finding;
import rpdg.linear.inference.Estimates;
import rpdg.problem.Coefficients;
import rpdg.solver.Outcome;

/**
 * A fitted linear model.
 *
 * @param findings what the user should know about the data or the result
 * @param estimates null unless standard errors have been worked out
 */
public record LinearFit(
    Coefficients coefficients,
    Outcome outcome,
    List<Finding> findings,
    @Nullable Estimates estimates) {
  public LinearFit(Coefficients coefficients, Outcome outcome, List<Finding> findings) {
    this(coefficients, outcome, findings, null);
  }

  /** The findings, with features called by their numbers. */
  public List<String> warnings() {
    return findings.stream().map(Finding::describe).toList();
  }
}
