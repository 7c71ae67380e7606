package rpdg.linear;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.linear.inference.Estimates;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.Naming;
import rpdg.problem.loss.Family;
import rpdg.solver.Outcome;

/**
 * A fitted linear model.
 *
 * @param findings what the user should know about the data or the result
 * @param estimates null unless standard errors have been worked out
 * @param theta the negative binomial's, once {@link #under} has been told the loss
 * @param naming that of the features, once {@link #under} has been told it
 */
public record LinearFit(
    Coefficients coefficients,
    Outcome outcome,
    List<Finding> findings,
    @Nullable Estimates estimates,
    OptionalDouble theta,
    Naming naming,
    EntityFit entities) {
  public LinearFit(
      Coefficients coefficients,
      Outcome outcome,
      List<Finding> findings,
      @Nullable Estimates estimates) {
    this(
        coefficients,
        outcome,
        findings,
        estimates,
        OptionalDouble.empty(),
        Naming.NONE,
        EntityFit.NONE);
  }

  public LinearFit(Coefficients coefficients, Outcome outcome, List<Finding> findings) {
    this(coefficients, outcome, findings, null);
  }

  /** This fit, knowing whether its coefficients' scale is a theta, and its features' names. */
  public LinearFit under(Family family, Naming names) {
    OptionalDouble scale =
        family.estimable().isPresent() ? OptionalDouble.of(coefficients.scale()) : theta;
    return new LinearFit(coefficients, outcome, findings, estimates, scale, names, entities);
  }

  public LinearFit with(Outcome other) {
    return new LinearFit(coefficients, other, findings, estimates, theta, naming, entities);
  }

  public LinearFit with(Estimates other) {
    return new LinearFit(coefficients, outcome, findings, other, theta, naming, entities);
  }

  public LinearFit with(EntityFit other) {
    return new LinearFit(coefficients, outcome, findings, estimates, theta, naming, other);
  }

  public LinearFit withFindings(List<Finding> others) {
    return new LinearFit(coefficients, outcome, others, estimates, theta, naming, entities);
  }

  /** The findings, in words. */
  public List<String> warnings() {
    return findings.stream().map(finding -> finding.describe(naming)).toList();
  }
}
