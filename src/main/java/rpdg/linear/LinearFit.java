package rpdg.linear;

import java.util.List;
import rpdg.linear.exact.Finding;
import rpdg.problem.Coefficients;
import rpdg.solver.Outcome;

/**
 * A fitted linear model.
 *
 * @param findings what the user should know about the data or the result
 */
public record LinearFit(Coefficients coefficients, Outcome outcome, List<Finding> findings) {
  /** The findings, with features called by their numbers. */
  public List<String> warnings() {
    return findings.stream().map(Finding::describe).toList();
  }
}
