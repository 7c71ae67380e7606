package rpdg.solver.api;

import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.SolverOptions;
import rpdg.solver.SolverOptions.Method;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.Steps;
import rpdg.solver.paper.RuleChoice;
import rpdg.solver.paper.SimplePart;

/**
 * Minimises {@code f_1(x) + ... + f_m(x) + h(x) + mu omega(x)} over X with the step rules that Lan
 * and Zhou print, and with their Section 4 where mu is 0 or a component is a {@link MaxComponent}.
 * Immutable. Bad input throws an IllegalArgumentException that names its cause.
 */
public final class Solver {
  private static final double DEFAULT_ACCURACY = 1e-6;
  private static final long DEFAULT_ITERATIONS = 1_000_000;

  final RuleChoice choice;
  final double accuracy;
  final long maxIterations;
  final long seed;
  final Observer observer;

  private Solver(
      RuleChoice choice, double accuracy, long maxIterations, long seed, Observer observer) {
    this.choice = choice;
    this.accuracy = accuracy;
    this.maxIterations = maxIterations;
    this.seed = seed;
    this.observer = observer;
  }

  private Solver(RuleChoice choice) {
    this(
        choice,
        DEFAULT_ACCURACY,
        DEFAULT_ITERATIONS,
        SolverOptions.DEFAULT_SEED,
        new Observer() {});
  }

  /** PDG, which reads every component in each iteration: Theorem 1a, or 1b where mu is 0. */
  public static Solver pdg() {
    return new Solver(new RuleChoice(Method.PDG, Sampling.UNIFORM, null, null));
  }

  /** RPDG with uniform sampling: Corollary 2. */
  public static Solver rpdg() {
    return new Solver(new RuleChoice(Method.RPDG, Sampling.UNIFORM, null, null));
  }

  /** RPDG with steps of your own, which are checked against Theorem 2's conditions. */
  public static Solver rpdg(double[] probabilities, double tau, double eta, double alpha) {
    Steps.Constant steps = new Steps.Constant(tau, eta, alpha);
    return new Solver(new RuleChoice(Method.RPDG, Sampling.UNIFORM, steps, probabilities.clone()));
  }

  /** RPDG that samples by Lipschitz constants: Corollary 1. Better where they differ widely. */
  public static Solver lipschitzRpdg() {
    return new Solver(new RuleChoice(Method.RPDG, Sampling.LIPSCHITZ, null, null));
  }

  /**
   * Sets the error allowed in the objective (1e-6). Where mu is 0 and X is unbounded it is Section
   * 4.3's relative accuracy: the error over {@code L (1 + |start - x*|^2) / 2}.
   */
  public Solver withAccuracy(double accuracy) {
    if (!(accuracy > 0 && Double.isFinite(accuracy))) {
      throw new BadInputException("The accuracy must be finite and above 0, not " + accuracy);
    }
    return new Solver(choice, accuracy, maxIterations, seed, observer);
  }

  /** Sets the budget (1,000,000). */
  public Solver withMaxIterations(long maxIterations) {
    if (maxIterations < 0) {
      throw new BadInputException("The budget of iterations cannot be " + maxIterations);
    }
    return new Solver(choice, accuracy, maxIterations, seed, observer);
  }

  /** Sets the seed of RPDG's draws (1). */
  public Solver withSeed(long seed) {
    return new Solver(choice, accuracy, maxIterations, seed, observer);
  }

  public Solver withObserver(Observer observer) {
    return new Solver(choice, accuracy, maxIterations, seed, observer);
  }

  /**
   * Runs until the gap is within the accuracy, for K iterations, or until the budget is spent.
   *
   * @param mu the weight of omega, 0 or more
   * @param start a point of X
   */
  public Solution minimise(FiniteSum f, Geometry geometry, double mu, double[] start) {
    if (!(mu >= 0 && Double.isFinite(mu))) {
      throw new BadInputException("mu must be finite and 0 or more, not " + mu);
    }
    if (!Double.isFinite(Vectors.norm(start)) || !geometry.contains(start)) {
      throw new BadInputException("The start is not a point of X");
    }
    try (FiniteSum.Source source = f.open()) {
      Oracle oracle = new Oracle(source, f.lipschitz(), geometry, accuracy);
      return new ComponentSchedule(this, oracle, new SimplePart(geometry, mu), start.clone())
          .solve();
    }
  }
}
