package rpdg.ml.fit;

import java.util.Optional;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import rpdg.data.inference.Likelihood;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.solver.Progress;
import rpdg.spark.FitSource;
import rpdg.spark.ReadOptions;
import rpdg.spark.TrainingSet;

/**
 * What one of MLlib's training summaries is made from.
 *
 * @param diagonal the {@link #inverseDiagonal}, if it has been worked out already
 */
public record SummaryInputs(
    FitSource source,
    ReadOptions columns,
    ModelSpec model,
    LinearFit fit,
    double @Nullable [] diagonal) {
  /** MLlib's way of saying that there are no standard errors. */
  static double[] noErrors() {
    return new double[1];
  }

  /** The objective after each stage. */
  double[] history() {
    return fit.outcome().trace().stream().mapToDouble(Progress::objective).toArray();
  }

  Dataset<?> data() {
    return source.frame().get();
  }

  /**
   * The diagonal of the inverse Fisher information, the intercept's entry last. It reads the source
   * again. There is none where classical theory has none, or beyond the width at which MLlib has.
   */
  double[] inverseDiagonal() {
    if (diagonal != null) {
      return diagonal;
    } else if (likelihood().isEmpty()) {
      return noErrors();
    }
    try (TrainingSet rows = TrainingSet.read(source, columns)) {
      return completed(rows).inverseDiagonal();
    }
  }

  /** These inputs with that diagonal, from rows that are cached. */
  SummaryInputs completed(TrainingSet rows) {
    Coefficients fitted = fit.coefficients();
    Optional<double[]> found =
        likelihood()
            .flatMap(
                known ->
                    rows.analyse(
                        analyst -> analyst.inverseDiagonal(model, known.at(fitted), fitted)));
    return new SummaryInputs(source, columns, model, fit, found.orElse(noErrors()));
  }

  private Optional<Likelihood> likelihood() {
    boolean classical =
        model.penalty().l1() + model.penalty().l2() == 0
            && model.bounds().equals(Bounds.NONE)
            && fit.coefficients().width() <= LinearRegression.MAX_FEATURES_FOR_NORMAL_SOLVER();
    return classical ? Likelihood.of(model.family()) : Optional.empty();
  }
}
