package rpdg.job;

import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import rpdg.job.features.PreparedData;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.folds.FoldTrial;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.CrossValidation;
import rpdg.ml.fit.FoldRequest;
import rpdg.ml.fit.Selection;
import rpdg.ml.fit.Trainer;
import rpdg.problem.Coefficients;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;

/** The model with an intercept alone, which keeps the rows' offsets. */
final class ConstantModel {
  private ConstantModel() {}

  /** Fits it under another model's loss. */
  static TrainedModel like(TrainedModel model, PreparedData data, JavaRDD<Observation> rows) {
    try (Trainer<?> trainer = estimator(model).trainer(data.source(bare(rows)))) {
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

  /**
   * Its errors on folds that go forward in time, where it knows no more of the future than others.
   */
  static FoldTrial forward(
      TrainedModel model, PreparedData data, FoldLayout layout, JavaRDD<Observation> rows) {
    FoldRequest request =
        new FoldRequest(new double[] {0}, Selection.BEST, model.loss().type().error(), true);
    try (Trainer<?> trainer = estimator(model).trainer(layout.apply(data.source(bare(rows))))) {
      return Objects.requireNonNull(CrossValidation.run(trainer, request, "none").trial());
    }
  }

  private static RpdgEstimator<?, ?> estimator(TrainedModel model) {
    RpdgEstimator<?, ?> estimator = Estimators.forLoss(model.loss());
    estimator.setWeightCol(FitSource.WEIGHT);
    if (model.preparation().offset() != null) {
      estimator.setOffsetCol(FitSource.OFFSET);
    }
    return estimator;
  }

  private static JavaRDD<Observation> bare(JavaRDD<Observation> rows) {
    return rows.map(row -> row.withFeatures(Vectors.sparse(1, new int[0], new double[0])));
  }
}
