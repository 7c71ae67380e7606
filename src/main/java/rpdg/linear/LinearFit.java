package rpdg.linear;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.linear.exact.Finding;
import rpdg.linear.inference.Estimates;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.solver.Outcome;

/**
 * A fitted linear model.
 *
 * @param findings what the user should know about the data or the result
 * @param estimates null unless standard errors have been worked out
 * @param theta the negative binomial's, once {@link #under} has been told the loss
 */
public record LinearFit(
    Coefficients coefficients,
    Outcome outcome,
    List<Finding> findings,
    @Nullable Estimates estimates,
    OptionalDouble theta) {
  public LinearFit(
      Coefficients coefficients,
      Outcome outcome,
      List<Finding> findings,
      @Nullable Estimates estimates) {
    this(coefficients, outcome, findings, estimates, OptionalDouble.empty());
  }

  public LinearFit(Coefficients coefficients, Outcome outcome, List<Finding> findings) {
    this(coefficients, outcome, findings, null);
  }

  /** This fit, knowing whether its coefficients' scale is a theta. */
  public LinearFit under(Family family) {
    return family.estimable().isPresent()
        ? new LinearFit(
            coefficients, outcome, findings, estimates, OptionalDouble.of(coefficients.scale()))
        : this;
  }

  public LinearFit with(Outcome other) {
    return new LinearFit(coefficients, other, findings, estimates, theta);
  }

  /** The findings, with features called by their numbers. */
  public List<String> warnings() {
    return findings.stream().map(Finding::describe).toList();
  }
}
