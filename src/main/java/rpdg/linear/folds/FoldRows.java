package rpdg.linear.folds;

import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** The rows that a fold's model learns from, and the rows that it is scored on. */
public interface FoldRows {
  /** The training rows. */
  DataSummary summary();

  LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor);

  /**
   * Reads the fold's own rows.
   *
   * @param classFactors what each class's weights are multiplied by; empty for none
   */
  HeldOutSum score(Family family, Measure measure, LinearFit fit, double[] classFactors);
}
