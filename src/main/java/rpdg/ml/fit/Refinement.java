package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.List;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.spark.FitRows;

/**
 * Fits beyond the default tolerance, for coefficients that will be read beside their errors. Their
 * own error is the root of the objective's.
 */
final class Refinement {
  private static final double TOLERANCE = 1e-12;

  private Refinement() {}

  /** Where rounding ends the fit sooner, the verdict is that of the options' own tolerance. */
  static LinearFit fit(FitRows rows, ModelSpec model, SolverOptions options, Monitor monitor) {
    LinearFit tight = rows.fit(model, options.withTolerance(TOLERANCE), monitor);
    if (tight.outcome().stopReason() != StopReason.STALLED) {
      return tight;
    }
    ModelSpec continued = model.from(tight.coefficients());
    LinearFit judged =
        rows.fit(continued, options, new BudgetMonitor(monitor.work(), monitor::outOfTime));
    List<Progress> trace = new ArrayList<>(tight.outcome().trace());
    Progress stalled = tight.outcome().last();
    Progress end = judged.outcome().last();
    trace.add(
        new Progress(
            stalled.stage() + 1,
            end.passes(),
            end.jobs(),
            end.sampledSteps(),
            stalled.seconds() + end.seconds(),
            end.objective(),
            end.gap()));
    Outcome outcome =
        new Outcome(judged.outcome().stopReason(), List.copyOf(trace), tight.outcome().resumed());
    return judged.with(outcome);
  }
}
