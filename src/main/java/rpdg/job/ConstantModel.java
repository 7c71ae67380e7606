package rpdg.job;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PreparedData;
import rpdg.job.report.Appraisal.Baseline;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.Trainer;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Measure;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;

/** The model with an intercept alone, which keeps the rows' offsets. */
final class ConstantModel {
  private ConstantModel() {}

  /**
   * Sets a model's error on validation rows, or else on its folds, beside the constant's. Both are
   * weighted as in the fit. Null if no rows were held out.
   */
  static @Nullable Baseline compare(
      FitRequest fit,
      PreparedData data,
      JavaRDD<Observation> training,
      TrainedModel model,
      @Nullable Validation validation,
      @Nullable CrossValidated<?> folds) {
    Measure measure = model.loss().type().error();
    if (validation != null) {
      JavaRDD<Observation> held = fit.weighted(data, validation.rows());
      TrainedModel constant = like(model, data, fit.weighted(data, training));
      return new Baseline(
          true, measure, Metrics.of(model, held).error(), Metrics.of(constant, held).error());
    } else if (folds == null || folds.errors().isEmpty()) {
      return null;
    }
    // One number gains next to nothing from having seen the rows.
    JavaRDD<Observation> all = fit.weighted(data, training);
    return new Baseline(
        false,
        measure,
        folds.errors().get(folds.chosen()).error(),
        Metrics.of(like(model, data, all), all).error());
  }

  /** Fits it under another model's loss. */
  private static TrainedModel like(
      TrainedModel model, PreparedData data, JavaRDD<Observation> rows) {
    RpdgEstimator<?, ?> estimator = Estimators.forLoss(model.loss());
    estimator.setWeightCol(FitSource.WEIGHT);
    if (data.preparation().offset() != null) {
      estimator.setOffsetCol(FitSource.OFFSET);
    }
    JavaRDD<Observation> bare =
        rows.map(
            row ->
                new Observation(
                    Vectors.sparse(1, new int[0], new double[0]),
                    row.label,
                    row.weight,
                    row.offset));
    try (Trainer<?> trainer = estimator.trainer(data.source(bare))) {
      Coefficients fitted = trainer.fit().fit().coefficients();
      double[][] none = new double[fitted.outputs()][0];
      return new TrainedModel(
          model.loss(),
          0,
          model.preparation(),
          new Coefficients(
              model.coefficients().width(), new int[0], none, fitted.intercepts(), fitted.scale()));
    }
  }
}
