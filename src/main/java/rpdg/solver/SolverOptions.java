package rpdg.solver;

import java.util.Locale;
import java.util.Objects;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;

/**
 * How to fit: the options that were given, and the limits that follow from them. A fit that is part
 * of another has limits of its own.
 *
 * @param tolerance the gap, relative to the objective, at which a fit has converged
 * @param settledGap the gap at which a fit under L1 has converged too, if its objective has settled
 *     within the tolerance. The last digits of such a proof take as long as all the rest
 * @param maxPasses the budget: rows read for any purpose, over all rows
 */
public record SolverOptions(Options given, double tolerance, double settledGap, double maxPasses) {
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
    if (!PaperOptions.of(given).equals(PaperOptions.DEFAULT)
        && given.constant(SolverEntries.SCHEDULE, ScheduleKind.class) != ScheduleKind.PAPER) {
      throw new BadInputException("The paper's own steps and iterates need the schedule paper");
    }
  }

  /** Takes whether the loss has a kink, which loosens the default tolerance. */
  public static SolverOptions of(Options given, boolean kinked) {
    double loose = Objects.requireNonNullElse(given.given(SolverEntries.TOL), KINKED_TOLERANCE);
    double tolerance = kinked ? loose : given.get(SolverEntries.TOL);
    return new SolverOptions(given, tolerance, loose, given.get(SolverEntries.MAX_PASSES));
  }

  /** The adaptive schedule with every other default. */
  public static SolverOptions of(Method method, double tolerance) {
    Options given = Options.NONE.with(SolverEntries.METHOD, method.name().toLowerCase(Locale.ROOT));
    return new SolverOptions(given, tolerance, tolerance, DEFAULT_PASSES);
  }

  public SolverOptions withMaxPasses(double passes) {
    return new SolverOptions(given, tolerance, settledGap, passes);
  }

  public SolverOptions withTolerance(double other) {
    return new SolverOptions(given, other, other, maxPasses);
  }

  public Method method() {
    return given.constant(SolverEntries.METHOD, Method.class);
  }

  public ScheduleKind schedule() {
    return given.constant(SolverEntries.SCHEDULE, ScheduleKind.class);
  }

  public Sampling sampling() {
    return given.constant(SolverEntries.SAMPLING, Sampling.class);
  }

  /** The partitions in a component; 0 chooses from the cluster's size. */
  public int partitionsPerStep() {
    return given.get(SolverEntries.PARTITIONS_PER_STEP);
  }

  public long seed() {
    return given.get(SolverEntries.SEED);
  }

  public PaperOptions paper() {
    return PaperOptions.of(given);
  }
}
