package rpdg.testing;

import java.util.Locale;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.SolverOptions;

/** Short ways to name a model and the solver's options. */
public final class Specs {
  private Specs() {}

  /** A standardized elastic net with an intercept. */
  public static ModelSpec model(Loss loss, double regParam, double l1Share) {
    PenaltySpec penalty = PenaltySpec.elasticNet(regParam, l1Share, PenaltySpec.Scaling.SAMPLE);
    return new ModelSpec(Family.of(loss), true, penalty, Bounds.NONE, null);
  }

  public static SolverOptions rpdg(double tolerance) {
    return SolverOptions.of(SolverOptions.Method.RPDG, tolerance);
  }

  public static SolverOptions rpdg(double tolerance, double maxPasses, int partitionsPerStep) {
    Options given = Options.NONE.with(SolverEntries.PARTITIONS_PER_STEP, partitionsPerStep);
    return new SolverOptions(given, tolerance, tolerance, maxPasses);
  }

  /** The paper's schedule, with any further options. */
  public static SolverOptions printed(
      SolverOptions.Method method, double tolerance, double maxPasses, Options others) {
    Options given =
        others
            .with(SolverEntries.SCHEDULE, "paper")
            .with(SolverEntries.METHOD, method.name().toLowerCase(Locale.ROOT));
    return new SolverOptions(given, tolerance, tolerance, maxPasses);
  }
}
