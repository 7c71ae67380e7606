package rpdg.cli.flags;

import picocli.CommandLine.Mixin;
import rpdg.job.FitRequest;
import rpdg.ml.Estimators;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Link;

/** All that defines a fit: the rows, the columns' roles, the model and the solver. */
public final class FitFlags {
  @Mixin private final InputFlags input = new InputFlags();
  @Mixin private final ColumnFlags columns = new ColumnFlags();
  @Mixin private final ModelFlags model = new ModelFlags();
  @Mixin private final SolverFlags solver = new SolverFlags();

  public ModelFlags model() {
    return model;
  }

  /** Refuses what is wrong with the options alone. */
  public void check() {
    input.options();
    model.check();
    if (columns.roles().exposure() && model.loss().link() != Link.LOG) {
      throw new BadInputException(
          "--exposure needs a loss with a log link, such as --loss poisson.");
    }
    solver.configure(Estimators.forLoss(model.loss()));
  }

  public FitRequest request() {
    return new FitRequest(
        input.path(),
        input.options(),
        columns.roles(),
        model.loss(),
        model.balanced(),
        (estimator, names) -> {
          model.configure(estimator, names);
          solver.configure(estimator);
        });
  }
}
