package rpdg.option;

import static rpdg.option.Domain.atLeast;
import static rpdg.option.Draft.choice;
import static rpdg.option.Draft.integer;
import static rpdg.option.Draft.number;
import static rpdg.option.Draft.numbers;
import static rpdg.option.Host.COMPARE;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Option.Trait.IDENTITY;
import static rpdg.option.Option.Trait.RECORDED;

import rpdg.option.Option.OptionType;

/** How the optimum is sought. */
public final class SolverEntries {

  static final Topic SOLVER =
      new Topic("Solver", "None of these moves the optimum.", TRAIN, RETRAIN, COMPARE);

  public static final Option<Double> TOL =
      SOLVER.add(
          number("tol").orElse(1e-6).in(atLeast(0)).param().is(IDENTITY),
          "The duality gap, relative to the objective, at which to stop. Unless given, it is 1e-4 for hinge, quantile and a lasso whose objective has settled, and 1e-12 with standard errors.");

  public static final Option<Integer> MAX_PASSES =
      SOLVER.add(
          integer("max-passes").orElse(5000).in(atLeast(0)).paramNamed("maxIter").is(RECORDED),
          "The budget of passes over the data.");

  public static final Option<String> SCHEDULE =
      SOLVER.add(
          choice("schedule", "adaptive", "paper").orElse("adaptive").param().is(IDENTITY, RECORDED),
          "A proximal Newton method, or the paper's far slower steps as printed.");

  public static final Option<String> METHOD =
      SOLVER.add(
          choice("method", "rpdg", "pdg")
              .orElse("rpdg")
              .onlyFor(TRAIN, RETRAIN)
              .param()
              .is(IDENTITY, RECORDED),
          "Under the default schedule, `pdg` means no sampled start, and changes nothing else. Under the paper's, it names the algorithm.");

  public static final Option<Integer> PARTITIONS =
      SOLVER.add(
          integer("partitions").orElse(0).in(atLeast(1)).param(),
          "Partitions to cache; by default chosen from the data and the cluster.");

  public static final Option<Integer> PARTITIONS_PER_STEP =
      SOLVER.add(
          integer("partitions-per-step").orElse(0).in(atLeast(1)).param(),
          "The least partitions that a sampled step reads.");

  public static final Option<Long> SEED =
      SOLVER.add(
          new Draft<Long>("seed", OptionType.LONG, "N").orElse(1L).param().is(IDENTITY, RECORDED),
          "The seed of the sampling, the folds and the validation rows.");

  public static final Option<String> SAMPLING =
      SOLVER.add(
          choice("sampling", "uniform", "lipschitz").orElse("uniform").param().is(IDENTITY),
          "How the paper's schedule draws partitions. It has no meaning under the default one.");

  public static final Option<double[]> PAPER_STEPS =
      SOLVER.add(
          numbers("paper-steps", "TAU,ETA,ALPHA").param().is(IDENTITY),
          "Your own tau, eta and alpha for the paper's RPDG, checked against Theorem 2.");

  public static final Option<String> PAPER_ITERATE =
      SOLVER.add(
          choice("paper-iterate", "best", "last", "mean").orElse("best").param().is(IDENTITY),
          "What the paper's schedule returns: the last iterate, the ergodic mean, or the better of them.");

  private SolverEntries() {}
}
