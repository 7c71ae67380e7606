package rpdg.solver.paper;

import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.solver.RandomizedRule;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.Steps;

/**
 * A printed choice of steps, with what its theorem promises after k iterations. Both bounds are
 * multiples of {@code P(x^0, x*)}, and hold in expectation for RPDG.
 *
 * @param probabilities those of RPDG; null for PDG
 * @param distanceBound on {@code P(x^k, x*)}
 * @param objectiveBound on the ergodic mean's objective less the optimum
 */
public record StepRule(
    String name,
    Steps steps,
    double @Nullable [] probabilities,
    LongToDoubleFunction distanceBound,
    LongToDoubleFunction objectiveBound) {

  /** Corollary 2 meets each of Theorem 2's conditions with equality, so rounding must pass. */
  private static final double ROUNDING = 1e-12;

  /** PDG's constant steps, for mu above 0. */
  public static StepRule theorem1a(double lf, double mu) {
    double tau = Math.sqrt(2 * lf / mu);
    double alpha = tau / (1 + tau);
    double condition = lf / mu;
    return new StepRule(
        "PDG, Theorem 1a",
        new Steps.Constant(tau, Math.sqrt(2 * lf * mu), alpha),
        null,
        k -> (1 + condition) * Math.pow(alpha, (double) k),
        k -> mu * (1 + tau) * (1 + condition * (2 + condition)) * Math.pow(alpha, (double) k));
  }

  /** PDG's varying steps, which need no strong convexity and promise nothing of the distance. */
  public static StepRule theorem1b(double lf) {
    return new StepRule(
        "PDG, Theorem 1b",
        new Varying(lf),
        null,
        k -> Double.POSITIVE_INFINITY,
        k -> 8 * lf / (k * (k + 1.0)));
  }

  private record Varying(double lf) implements Steps {
    @Override
    public double tau(long t) {
      return (t - 1) / 2.0;
    }

    @Override
    public double eta(long t) {
      return 4 * lf / t;
    }

    @Override
    public double alpha(long t) {
      return (t - 1.0) / t;
    }
  }

  /** RPDG's steps of Corollary 1 (by Lipschitz constants) or Corollary 2 (uniform). */
  public static StepRule corollary(Sampling sampling, Smoothness smoothness, double mu) {
    // The proofs take the condition number C to be 4 or more.
    Smoothness raised = smoothness.atLeast(mu);
    RandomizedRule rule = RandomizedRule.of(sampling, raised.components(), mu);
    boolean uniform = sampling == Sampling.UNIFORM;
    double alpha = rule.steps().alpha();
    double lf = raised.whole();
    return randomized(
        uniform ? "RPDG, Corollary 2" : "RPDG, Corollary 1",
        rule,
        1 + (uniform ? 1 : 3) * lf / mu,
        (mu + 2 * lf + lf * lf / mu) / (1 - alpha));
  }

  /** Any steps for RPDG. Those that break a condition of Theorem 2 are refused. */
  public static StepRule theorem2(RandomizedRule rule, Smoothness smoothness, double mu) {
    double tau = rule.steps().tau();
    double eta = rule.steps().eta();
    double alpha = rule.steps().alpha();
    if (!(tau >= 0 && eta > 0 && Double.isFinite(tau + eta) && alpha > 0 && alpha < 1)) {
      throw new BadInputException(
          "Theorem 2 needs finite tau >= 0 and eta > 0, and 0 < alpha < 1, not " + rule.steps());
    }
    require("eta <= alpha (mu + eta) with mu = " + mu, eta, alpha * (mu + eta), 0);
    for (int i = 0; i < rule.probabilities().length; i++) {
      double p = rule.probabilities()[i];
      String place = " for component " + i + " with p_i = " + p;
      double rounding = 4 * Math.ulp(1.0) * (1 + tau);
      require("(1 - alpha) (1 + tau) <= p_i" + place, (1 - alpha) * (1 + tau), p, rounding);
      require("4 L_i <= eta tau p_i" + place, 4 * smoothness.components()[i], eta * tau * p, 0);
    }
    double lf = smoothness.whole();
    double lag = lf * alpha / ((1 - alpha) * eta);
    return randomized(
        "RPDG, Theorem 2",
        rule,
        1 + lag,
        eta / alpha + (3 - 2 * alpha) / (1 - alpha) * lf + 2 * lf * lag);
  }

  private static void require(String condition, double left, double right, double rounding) {
    if (!(left <= right * (1 + ROUNDING) + rounding)) {
      throw new BadInputException(
          "The steps break Theorem 2's condition " + condition + ": " + left + " > " + right);
    }
  }

  private static StepRule randomized(
      String name, RandomizedRule rule, double distance, double objective) {
    double alpha = rule.steps().alpha();
    return new StepRule(
        name,
        rule.steps(),
        rule.probabilities(),
        k -> distance * Math.pow(alpha, (double) k),
        k -> objective * Math.pow(alpha, k / 2.0));
  }

  /** The least k whose objective bound is at most this; the greatest long if there is none. */
  public long iterations(double target) {
    long fails = 0;
    long holds = Long.MAX_VALUE;
    while (holds - fails > 1) {
      long k = fails + (holds - fails) / 2;
      if (objectiveBound.applyAsDouble(k) <= target) {
        holds = k;
      } else {
        fails = k;
      }
    }
    return holds;
  }
}
