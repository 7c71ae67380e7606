package rpdg.job;

import java.util.Locale;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.ColumnRoles;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Words;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.LossChoice;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;

/**
 * The rows to fit, and the model to fit to them.
 *
 * @param balanced whether each class gets the same total weight
 * @param configure sets the estimator's Params, some of which name features
 */
public record FitRequest(
    String input,
    InputOptions inputOptions,
    ColumnRoles roles,
    LossChoice loss,
    boolean balanced,
    BiConsumer<RpdgEstimator<?, ?>, FeatureNames> configure) {
  /** The least that a fit keeps on the driver for each coefficient: a dozen doubles. */
  private static final long BYTES_A_COEFFICIENT = 12L * Double.BYTES;

  /** Checks the input and learns its preparation. The caller closes the result. */
  public PreparedData load(SparkHandle spark) {
    PreparedData data = PreparedData.forTraining(spark, input, inputOptions, roles, loss.labels());
    int classes = data.preparation().label().classes().size();
    try {
      requireMemory(
          data.summary().usedFeatures() * (classes > 2 ? classes : 1),
          Runtime.getRuntime().maxMemory());
    } catch (BadInputException e) {
      data.close();
      throw e;
    }
    return data;
  }

  /** Some of the data's rows, weighted for the fit. */
  public FitSource source(PreparedData data, JavaRDD<Observation> rows) {
    return data.source(weighted(data, rows));
  }

  JavaRDD<Observation> weighted(PreparedData data, JavaRDD<Observation> rows) {
    return balanced ? ClassBalance.of(rows, data.preparation().label().classes().size()) : rows;
  }

  /** A new estimator for {@link #source}, with a penalty that may depend on the rows. */
  public RpdgEstimator<?, ?> estimator(PreparedData data) {
    RpdgEstimator<?, ?> estimator = estimator(data.preparation());
    if (roles.terms().unscaledLevels()) {
      LevelPenalty.apply(estimator, data, data.preparation().featureNames());
    }
    return estimator;
  }

  /** A new estimator with all that the options and the features' names decide. */
  public RpdgEstimator<?, ?> estimator(Preparation preparation) {
    RpdgEstimator<?, ?> estimator = Estimators.forLoss(loss);
    estimator.setFeaturesCol(FitSource.FEATURES);
    estimator.setLabelCol(FitSource.LABEL);
    if (preparation.weight() != null || balanced) {
      estimator.setWeightCol(FitSource.WEIGHT);
    }
    if (preparation.offset() != null) {
      estimator.setOffsetCol(FitSource.OFFSET);
    }

    configure.accept(estimator, preparation.featureNames());
    return estimator;
  }

  public static void requireMemory(long coefficients, long heapBytes) {
    long needed = coefficients * BYTES_A_COEFFICIENT;
    if (needed > heapBytes) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "A model of %s needs at least %,d MB on the driver, which has %,d MB. Raise"
                  + " --driver-memory (spark.driver.memory), or use fewer features or classes.",
              Words.count(coefficients, "coefficient"),
              needed >> 20,
              heapBytes >> 20));
    }
  }
}
