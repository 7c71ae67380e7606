package rpdg.solver;

import java.io.Serializable;

/**
 * Where a fit stands after a stage. The counts run from the start of the fit.
 *
 * @param gap a proven bound on the objective less the optimum; NaN where there is none
 */
public record Progress(
    int stage,
    double passes,
    long jobs,
    long sampledSteps,
    double seconds,
    double objective,
    double gap)
    implements Serializable {
  /** The same point, with the counts as they are now. */
  Progress after(Work work) {
    return new Progress(
        stage, work.passes(), work.jobs(), work.sampledSteps(), seconds, objective, gap);
  }
}
