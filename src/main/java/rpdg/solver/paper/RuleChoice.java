package rpdg.solver.paper;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.solver.RandomizedRule;
import rpdg.solver.SolverOptions.Method;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.Steps;

/**
 * Which printed rule to use, before the problem's constants are known.
 *
 * @param steps the user's own steps; a corollary's when null
 * @param probabilities the user's own, to go with those steps; the sampling's when null
 */
public record RuleChoice(
    Method method,
    Sampling sampling,
    Steps.@Nullable Constant steps,
    double @Nullable [] probabilities) {

  public RuleChoice {
    if (method == Method.PDG && steps != null) {
      throw new BadInputException("Steps of your own are for RPDG; PDG takes Theorem 1's");
    }
    if (probabilities != null && !(Math.abs(Arrays.stream(probabilities).sum() - 1) <= 1e-9)) {
      throw new BadInputException("The probabilities must sum to 1");
    }
  }

  /** The rule for a problem whose mu is above 0. */
  StepRule rule(Smoothness smoothness, double mu) {
    if (method == Method.PDG) {
      return StepRule.theorem1a(smoothness.whole(), mu);
    }
    if (steps == null) {
      return StepRule.corollary(sampling, smoothness, mu);
    }
    double[] constants = smoothness.components();
    double[] chosen =
        probabilities != null
            ? probabilities
            : RandomizedRule.of(sampling, constants, mu).probabilities();
    if (chosen.length != constants.length) {
      throw new BadInputException(
          "There are " + chosen.length + " probabilities for " + constants.length + " components");
    }
    return StepRule.theorem2(new RandomizedRule(chosen, steps), smoothness, mu);
  }
}
