package rpdg.ml;

/**
 * Follows fits as they run. It is called on the fitting thread, so from several threads when a
 * CrossValidator fits in parallel. With folds it follows the fits of all rows, on threads of their
 * own. An exception that it throws ends the fit.
 */
@FunctionalInterface
public interface FitListener {
  /** Called after each stage. A resumed fit begins with the stage that it resumes from. */
  void onStage(double regParam, FitSummary.Stage stage);

  /** A short phrase for what is being done now, which the next replaces. */
  default void onStatus(String text) {}

  /** A sentence about the fit, such as that it resumes from a checkpoint. */
  default void onNote(String note) {}

  /** A sentence about a fault that the fit works around, such as a damaged checkpoint. */
  default void onWarning(String warning) {}
}
