package rpdg.solver.paper;

import java.util.Locale;
import rpdg.solver.SolverOptions.Method;

/**
 * A step rule for a smooth problem, after Section 4's perturbation where mu is 0.
 *
 * @param delta the weight of the added term {@code P(x^0, x)}; 0 when there is none
 * @param iterations K, after which the ergodic mean has the accuracy that was asked for
 */
public record RunPlan(
    StepRule rule, Smoothness smoothness, double mu, double delta, long iterations) {

  /**
   * Sections 2 and 3, for mu above 0.
   *
   * @param distance a bound on {@code P(x^0, x*)}
   */
  public static RunPlan stronglyConvex(
      RuleChoice choice, Smoothness smoothness, double mu, double distance, double accuracy) {
    StepRule rule = choice.rule(smoothness, mu);
    return new RunPlan(rule, smoothness, mu, 0, rule.iterations(accuracy / distance));
  }

  /**
   * Proposition 1, for mu = 0 and a bounded X.
   *
   * @param reach the paper's Omega_X squared
   */
  public static RunPlan bounded(
      RuleChoice choice, Smoothness smoothness, double reach, double accuracy) {
    return perturbed(choice, curved(smoothness), accuracy / (2 * (reach > 0 ? reach : 1)));
  }

  /**
   * Proposition 4, for mu = 0 and an unbounded X.
   *
   * @param accuracy on the error divided by {@code L (1 + |x^0 - x*|^2) / 2}
   */
  public static RunPlan unbounded(RuleChoice choice, Smoothness smoothness, double accuracy) {
    Smoothness curved = curved(smoothness);
    return perturbed(choice, curved, curved.total() * accuracy / 2);
  }

  /**
   * The smoothing parameter of Propositions 2 and 3, which costs half of the accuracy.
   *
   * @param dualReach the paper's Omega_Y squared
   */
  public static double smoothing(double dualReach, double accuracy) {
    return accuracy / (2 * dualReach);
  }

  /**
   * Either proposition allows an error of {@code 2 delta P(x^0, x*)}; the added term costs half.
   */
  private static RunPlan perturbed(RuleChoice choice, Smoothness smoothness, double delta) {
    if (choice.method() == Method.PDG) {
      StepRule rule = StepRule.theorem1b(smoothness.whole());
      return new RunPlan(rule, smoothness, 0, 0, rule.iterations(2 * delta));
    }
    StepRule rule = choice.rule(smoothness, delta);
    return new RunPlan(rule, smoothness, 0, delta, rule.iterations(delta));
  }

  /** A linear f has every constant, and the steps need one above 0. */
  private static Smoothness curved(Smoothness smoothness) {
    return smoothness.whole() > 0 ? smoothness : smoothness.atLeast(smoothness.total() + 1);
  }

  /** The iterations that read as much as one pass. */
  public int iterationsAPass() {
    return rule.probabilities() == null ? 1 : smoothness.components().length;
  }

  /** The rule, its constants and K, for users. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%s with m = %d, L = %.4g, L_f = %.4g, mu = %.4g%s: the iteration bound is K = %,d"
            + " (%,.0f passes)",
        rule.name(),
        smoothness.components().length,
        smoothness.total(),
        smoothness.whole(),
        mu,
        delta > 0 ? String.format(Locale.ROOT, ", perturbed by delta = %.4g", delta) : "",
        iterations,
        (double) iterations / iterationsAPass());
  }
}
