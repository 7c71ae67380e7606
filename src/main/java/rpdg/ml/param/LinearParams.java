package rpdg.ml.param;

import org.apache.spark.sql.types.StructType;

/**
 * Every Param that the estimators have in common.
 *
 * <p>Spark compares Params by owner and name, so the interfaces make them on demand and hold no
 * state. Their values live in the estimator's ParamMap, like any other's.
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

  String getFeaturesCol();

  E setFeaturesCol(String value);

  String getLabelCol();

  E setLabelCol(String value);

  E setPredictionCol(String value);

  /** Checks the input's columns and returns those of the predictions. */
  StructType transformSchema(StructType schema);
}
