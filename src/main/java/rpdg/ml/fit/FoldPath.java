package rpdg.ml.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.HeldOutSum;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Measure;
import rpdg.solver.StopReason;
import rpdg.solver.Work;

/**
 * One fold's way down a path. Its fits start only from its own earlier ones. Any other model has
 * seen the held-out rows, and where the optimum is not unique a start would pass that on.
 */
final class FoldPath implements AutoCloseable {
  /** How a fit ended, and its error on the held-out rows. */
  record FoldResult(StopReason reason, HeldOutSum error) {}

  private final Trainer<?> trainer;
  private final ModelSpecs specs;
  private final PathMonitor monitor;
  private final Measure measure;

  /** 1 for each class that the training rows have, and 0 for the others. */
  private final double[] classFactors;

  private @Nullable Coefficients last;

  /**
   * Refuses training rows of one class.
   *
   * @param training the rows outside the fold
   */
  FoldPath(Trainer<?> trainer, DataSummary training, PathMonitor monitor, Measure measure) {
    this.trainer = trainer;
    this.monitor = monitor;
    this.measure = measure;
    int classes = trainer.objective().classes();
    if (classes > 0 && oneClass(training)) {
      throw new BadInputException(
          "Cannot cross-validate: without one of the folds, all rows are of one class."
              + " At least two folds must hold rows of the other classes.");
    }
    specs = trainer.specs(training, classes);
    classFactors =
        Arrays.stream(Arrays.copyOf(training.classWeights(), classes)).map(Math::signum).toArray();
  }

  static boolean oneClass(DataSummary rows) {
    return rows.labelMin() == rows.labelMax();
  }

  /** Whether a class has rows in this fold alone, so that its error leaves them out. */
  boolean lacksClass() {
    double[] all = trainer.data().classWeights();
    return IntStream.range(0, Math.min(all.length, classFactors.length))
        .anyMatch(c -> all[c] > 0 && classFactors[c] == 0);
  }

  /** Fits the next penalty, and scores the model. */
  FoldResult next(FoldRows rows, double regParam) {
    monitor.beginFit(regParam, new Work());
    ModelSpec spec = specs.at(regParam, null).from(last);
    LinearFit fit = specs.exactFit().orElseGet(() -> rows.fit(spec, trainer.options(), monitor));
    last = fit.coefficients();
    return new FoldResult(
        fit.outcome().stopReason(), rows.score(spec.family(), measure, fit, classFactors));
  }

  @Override
  public void close() {
    monitor.close();
  }
}
