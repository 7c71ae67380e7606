package rpdg.job.gate;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PreparedData;
import rpdg.job.features.Timeline;
import rpdg.job.scoring.Contrast;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.Observation;

/**
 * Tonight's model, and what its run knows of it.
 *
 * @param rows all of the input's, weighted as in the fit
 * @param constant the best model with an intercept alone
 * @param validation the model's error on validation rows, before it learnt from any of them
 * @param folds its cross-validated error, if folds were drawn at random
 * @param doubts those that speak against publishing it
 * @param options by name, as the summary has them
 * @param weighing weighs some of the rows as the fit does
 * @param trusted validation rows that the user gave, if any
 * @param timeColumn where there is one, {@link Timeline#time} gives each row's value
 */
public record Contender(
    TrainedModel model,
    PreparedData data,
    JavaRDD<Observation> rows,
    TrainedModel constant,
    Contrast validation,
    @Nullable Double folds,
    List<String> doubts,
    Map<String, Object> options,
    UnaryOperator<JavaRDD<Observation>> weighing,
    @Nullable PreparedData trusted,
    @Nullable String timeColumn) {}
