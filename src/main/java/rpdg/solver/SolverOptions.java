package rpdg.solver;

import java.util.Objects;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;

/**
 * How to fit.
 *
 * @param tolerance the gap, relative to the objective, at which a fit has converged
 * @param settledGap the gap at which a fit under L1 has converged too, if its objective has settled
 *     within the tolerance. The last digits of such a proof take as long as all the rest
 * @param maxPasses the budget: rows read for any purpose, over all rows
 * @param partitionsPerStep the partitions in a component; 0 chooses from the cluster's size
 * @param given all the fit's options, for those that have no component here
 */
public record SolverOptions(
    Method method,
    ScheduleKind schedule,
    Sampling sampling,
    double tolerance,
    double settledGap,
    double maxPasses,
    int partitionsPerStep,
    long seed,
    PaperOptions paper,
    Options given) {

  public static final double SMOOTH_TOLERANCE = Options.NONE.get(SolverEntries.TOL);
  public static final double KINKED_TOLERANCE = 1e-4;
  public static final int DEFAULT_PASSES = Options.NONE.get(SolverEntries.MAX_PASSES);
  public static final long DEFAULT_SEED = Options.NONE.get(SolverEntries.SEED);

  /**
   * Under the paper's schedule, the algorithm. Under the adaptive one, PDG has no sampled start.
   */
  public enum Method {
    RPDG,
    PDG
  }

  /** Stages in a metric, or the step rules as printed. */
  public enum ScheduleKind {
    ADAPTIVE,
    PAPER
  }

  /** Corollary 2's probabilities, or Corollary 1's. */
  public enum Sampling {
    UNIFORM,
    LIPSCHITZ
  }

  public SolverOptions {
    if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
      throw new BadInputException("The tolerance must be 0 or more, not " + tolerance);
    }
    if (!(maxPasses >= 0)) {
      throw new BadInputException("The budget of passes must be 0 or more, not " + maxPasses);
    }
    if (partitionsPerStep < 0) {
      throw new BadInputException("Partitions per step cannot be " + partitionsPerStep);
    }
  }

  /** With the default of every option that has no component. */
  public SolverOptions(
      Method method,
      ScheduleKind schedule,
      Sampling sampling,
      double tolerance,
      double settledGap,
      double maxPasses,
      int partitionsPerStep,
      long seed,
      PaperOptions paper) {
    this(
        method,
        schedule,
        sampling,
        tolerance,
        settledGap,
        maxPasses,
        partitionsPerStep,
        seed,
        paper,
        Options.NONE);
  }

  /** With the defaults of the paper's schedule. */
  public SolverOptions(
      Method method,
      ScheduleKind schedule,
      Sampling sampling,
      double tolerance,
      double maxPasses,
      int partitionsPerStep,
      long seed) {
    this(
        method,
        schedule,
        sampling,
        tolerance,
        tolerance,
        maxPasses,
        partitionsPerStep,
        seed,
        PaperOptions.DEFAULT);
  }

  public SolverOptions withMaxPasses(double passes) {
    return new SolverOptions(
        method,
        schedule,
        sampling,
        tolerance,
        settledGap,
        passes,
        partitionsPerStep,
        seed,
        paper,
        given);
  }

  public SolverOptions withTolerance(double other) {
    return new SolverOptions(
        method, schedule, sampling, other, other, maxPasses, partitionsPerStep, seed, paper, given);
  }

  public SolverOptions withSettledGap(double gap) {
    return new SolverOptions(
        method,
        schedule,
        sampling,
        tolerance,
        gap,
        maxPasses,
        partitionsPerStep,
        seed,
        paper,
        given);
  }

  /** Takes whether the loss has a kink, which loosens the default tolerance. */
  public static SolverOptions of(Options given, boolean kinked) {
    ScheduleKind schedule = given.constant(SolverEntries.SCHEDULE, ScheduleKind.class);
    PaperOptions paper = PaperOptions.of(given);
    if (schedule != ScheduleKind.PAPER && !paper.equals(PaperOptions.DEFAULT)) {
      throw new BadInputException("The paper's own steps and iterates need the schedule paper");
    }
    double loose = Objects.requireNonNullElse(given.given(SolverEntries.TOL), KINKED_TOLERANCE);
    return new SolverOptions(
        given.constant(SolverEntries.METHOD, Method.class),
        schedule,
        given.constant(SolverEntries.SAMPLING, Sampling.class),
        kinked ? loose : given.get(SolverEntries.TOL),
        loose,
        given.get(SolverEntries.MAX_PASSES),
        given.get(SolverEntries.PARTITIONS_PER_STEP),
        given.get(SolverEntries.SEED),
        paper,
        given);
  }

  /** The adaptive schedule with every other default. */
  public static SolverOptions of(Method method, double tolerance) {
    return new SolverOptions(
        method,
        ScheduleKind.ADAPTIVE,
        Sampling.UNIFORM,
        tolerance,
        DEFAULT_PASSES,
        0,
        DEFAULT_SEED);
  }
}
