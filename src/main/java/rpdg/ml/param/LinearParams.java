package rpdg.ml.param;

import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.StructType;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.ColumnEntries;

/**
 * The typed accessors that all the estimators have in common.
 *
 * @param <E> the estimator, which the setters return
 */
public interface LinearParams<E>
    extends ObjectiveParams<E>,
        BoundParams<E>,
        StartParams<E>,
        FoldParams<E>,
        InferenceParams<E>,
        SolverParams<E>,
        PaperParams<E>,
        CheckpointParams<E> {
  default Param<String> featuresCol() {
    return ParamFactory.text(this, ColumnEntries.FEATURES_COL);
  }

  default String getFeaturesCol() {
    return value(ColumnEntries.FEATURES_COL);
  }

  default E setFeaturesCol(String value) {
    return with(ColumnEntries.FEATURES_COL, value);
  }

  default Param<String> labelCol() {
    return ParamFactory.text(this, ColumnEntries.LABEL);
  }

  default String getLabelCol() {
    return value(ColumnEntries.LABEL);
  }

  default E setLabelCol(String value) {
    return with(ColumnEntries.LABEL, value);
  }

  default Param<String> predictionCol() {
    return ParamFactory.text(this, ColumnEntries.PREDICTION_COL);
  }

  default String getPredictionCol() {
    return value(ColumnEntries.PREDICTION_COL);
  }

  default E setPredictionCol(String value) {
    return with(ColumnEntries.PREDICTION_COL, value);
  }

  /** Checks the input's columns and returns those of the predictions. */
  StructType transformSchema(StructType schema);
}
