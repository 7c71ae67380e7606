package rpdg.testing;

import rpdg.linear.model.ModelSpec;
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
    return new SolverOptions(
        SolverOptions.Method.RPDG,
        SolverOptions.ScheduleKind.ADAPTIVE,
        SolverOptions.Sampling.UNIFORM,
        tolerance,
        maxPasses,
        partitionsPerStep,
        SolverOptions.DEFAULT_SEED);
  }
}
