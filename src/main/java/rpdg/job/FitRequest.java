package rpdg.job;

import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import rpdg.data.DriverHeap;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.formula.Formula;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.linear.model.MemoryPlan;
import rpdg.ml.RpdgEstimator;
import rpdg.option.ColumnEntries;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.spark.EntitySource;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;

/** The rows to fit, and the model to fit to them. */
public final class FitRequest {
  private final Options options;
  private final InputOptions inputOptions;
  private final ModelOptions model;

  /** Refuses what is wrong with the options alone. */
  public FitRequest(Options options) {
    this.options = options;
    inputOptions = InputOptions.of(options);
    String text = options.given(ColumnEntries.FORMULA);
    Formula formula = text == null ? null : new Formula(text);
    model =
        ModelOptions.of(
            formula == null || formula.hasIntercept()
                ? options
                : options.with(ModelEntries.NO_INTERCEPT, true));
    if (formula != null && formula.hasOffset() && options.has(ColumnEntries.EXPOSURE)) {
      throw new BadInputException("Give only one of --exposure and an offset() in the formula.");
    }
    if (balanced() && !loss().link().classifies()) {
      throw new BadInputException("--class-weight needs a loss for classes, such as logistic.");
    }
    if (options.has(ColumnEntries.EXPOSURE) && loss().link() != Link.LOG) {
      throw new BadInputException(
          "--exposure needs a loss with a log link, such as --loss poisson.");
    }
  }

  InputOptions inputOptions() {
    return inputOptions;
  }

  LossChoice loss() {
    return model.loss();
  }

  /** Whether each class gets the same total weight. */
  boolean balanced() {
    return options.has(ModelEntries.CLASS_WEIGHT);
  }

  /** Whether the model is to have standard errors. */
  boolean wantsErrors() {
    return options.has(RunEntries.STANDARD_ERRORS) || options.has(RunEntries.CLUSTER);
  }

  /**
   * A total over the exposure t has t times the variance of a unit's. Under the variance mean^p,
   * the offset alone would give it t^p times that, which the weight t^(p - 1) puts right.
   */
  private double exposurePower() {
    return options.has(ColumnEntries.EXPOSURE)
            && loss().glm().map(Glm::distribution).orElse(null) instanceof TweedieDistribution law
        ? law.power() - 1
        : 0;
  }

  /** Checks the input and learns its preparation. The caller closes the result. */
  public PreparedData load(SparkHandle spark) {
    PreparedData data =
        PreparedData.forTraining(
            spark, inputOptions, loss().labels(), exposurePower(), wantsErrors());
    int classes = data.preparation().label().classes().size();
    try {
      requireMemory(
          (data.summary().usedFeatures() + 1L) * (classes > 2 ? classes : 1),
          Runtime.getRuntime().maxMemory());
    } catch (BadInputException e) {
      data.close();
      throw e;
    }
    return data;
  }

  /** Some of the data's rows, weighted for the fit. */
  public FitSource source(PreparedData data, JavaRDD<Observation> rows) {
    JavaRDD<Observation> weighted = weighted(data, rows);
    FitSource source = data.source(weighted).named(names(data, false));
    List<EntitySpec> terms = data.preparation().entitySpecs();
    return terms.isEmpty() ? source : source.with(new EntitySource(weighted, terms, Map.of()));
  }

  static FeatureNames names(PreparedData data, boolean discreet) {
    Preparation preparation = data.preparation();
    return new FeatureNames(preparation.design(), preparation.label().classes(), discreet);
  }

  JavaRDD<Observation> weighted(PreparedData data, JavaRDD<Observation> rows) {
    return balanced() ? ClassBalance.of(rows, data.preparation().label().classes().size()) : rows;
  }

  /** A new estimator for {@link #source}, with a penalty that may depend on the rows. */
  public RpdgEstimator<?, ?> estimator(PreparedData data) {
    RpdgEstimator<?, ?> estimator = estimator(data.preparation());
    if (options.get(ModelEntries.UNSCALED_LEVELS)) {
      LevelPenalty.apply(estimator, data);
    }
    return estimator;
  }

  /** A new estimator with all that the options and the features' names decide. */
  public RpdgEstimator<?, ?> estimator(Preparation preparation) {
    RpdgEstimator<?, ?> estimator = model.estimator(preparation.design());
    estimator.setFeaturesCol(FitSource.FEATURES);
    estimator.setLabelCol(FitSource.LABEL);
    if (preparation.weight() != null || preparation.exposurePower() != 0 || balanced()) {
      estimator.setWeightCol(FitSource.WEIGHT);
    }
    if (preparation.offset() != null) {
      estimator.setOffsetCol(FitSource.OFFSET);
    }

    return estimator;
  }

  /** Refuses, before any row is cached, a model that would be too large even with no cache. */
  public static void requireMemory(long coefficients, long heapBytes) {
    new MemoryPlan(new DriverHeap(heapBytes, 0, 0, 1), coefficients, true).require();
  }
}
