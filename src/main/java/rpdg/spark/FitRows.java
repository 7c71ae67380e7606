package rpdg.spark;

import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.FoldUse;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.entity.EntityRole;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/**
 * Rows that have been read once and cached until closed, on which any number of models can be
 * fitted.
 */
public interface FitRows extends AutoCloseable {
  /** Reads and checks the rows. Nothing stays cached if that fails. */
  static FitRows read(FitSource data, ReadOptions options) {
    EntitySource entities = data.entities();
    if (entities == null) {
      return TrainingSet.read(data, options);
    }
    return entities.terms().stream().anyMatch(term -> term.role() == EntityRole.GROUP)
        ? new GroupSet(data, entities, options)
        : new EntitySet(data, entities, options);
  }

  DataSummary summary();

  LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor);

  /** A fit that standard errors will follow; empty if refining a {@link #fit} will do for that. */
  default Optional<LinearFit> fitFor(
      ErrorKind errors, ModelSpec model, SolverOptions options, Monitor monitor) {
    return Optional.empty();
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  double zeroingL1(ModelSpec model, SolverOptions options, Monitor monitor);

  /** Refuses a model that cannot have standard errors on these rows. */
  void requireRoom(ModelSpec model);

  /** The features without a penalty or a bound that a fit with errors must hold at 0. */
  int[] redundant(ModelSpec model);

  /** Adds its estimates to a fit that has converged. */
  LinearFit estimated(ErrorRequest request, LinearFit fit);

  /** The number of folds that the rows are in; 0 for none. */
  int folds();

  /** One fold, for use in one lane of {@link #sideBySide}. */
  FoldRows fold(FoldUse use, int lane);

  /** How many fits of so many outputs may run side by side. */
  default int lanes(int outputs) {
    return 1;
  }

  /** Runs fits that share their jobs. Each is given its lane; {@link #fit} belongs in the first. */
  default void sideBySide(List<IntConsumer> fits) {
    fits.forEach(fit -> fit.accept(0));
  }

  /** Releases the cache. */
  @Override
  void close();
}
