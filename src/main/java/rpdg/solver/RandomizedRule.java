package rpdg.solver;

import java.util.Arrays;

/** RPDG's sampling probabilities, with steps that meet Theorem 2's conditions under them. */
public record RandomizedRule(double[] probabilities, Steps.Constant steps) {

  /** Corollary 1: half of the probability is shared out by the Lipschitz constants. */
  public static RandomizedRule lipschitz(double[] constants, double mu) {
    int m = constants.length;
    double total = Arrays.stream(constants).sum();
    double[] probabilities =
        Arrays.stream(constants)
            .map(l -> total > 0 ? 0.5 / m + l / (2 * total) : 1.0 / m)
            .toArray();
    return new RandomizedRule(probabilities, steps(m, 8 * total / mu, mu, 1));
  }

  /** Corollary 2: every component is as likely. */
  public static RandomizedRule uniform(double[] constants, double mu) {
    int m = constants.length;
    double greatest = Arrays.stream(constants).max().orElseThrow();
    double[] probabilities = new double[m];
    Arrays.fill(probabilities, 1.0 / m);
    return new RandomizedRule(probabilities, steps(m, 4 * m * greatest / mu, mu, 2));
  }

  public static RandomizedRule of(SolverOptions.Sampling sampling, double[] constants, double mu) {
    return switch (sampling) {
      case UNIFORM -> uniform(constants, mu);
      case LIPSCHITZ -> lipschitz(constants, mu);
    };
  }

  private static Steps.Constant steps(int m, double condition, double mu, double rate) {
    double root = Math.sqrt((m - 1.0) * (m - 1.0) + 4.0 * m * condition);
    return new Steps.Constant(
        (root - (m - 1)) / (2 * m), mu * (root + (m - 1)) / 2, 1 - rate / (m + 1 + root));
  }
}
