package rpdg.cli.flags;

import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Mixin;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.ml.RpdgEstimator;

/** All that defines a fit: the rows, the columns' roles, the model and the solver. */
public final class FitFlags {
  @Mixin private final InputFlags input = new InputFlags();
  @Mixin private final ColumnFlags columns = new ColumnFlags();
  @Mixin private final ModelFlags model = new ModelFlags();
  @Mixin private final SolverFlags solver = new SolverFlags();

  public InputFlags input() {
    return input;
  }

  public ColumnFlags columns() {
    return columns;
  }

  public ModelFlags model() {
    return model;
  }

  public SolverFlags solver() {
    return solver;
  }

  /** Refuses what is wrong with the options alone. */
  public void check() {
    input.options();
    model.check();
    solver.configure(model.loss().estimator());
  }

  /** Surveys the input and learns its preparation. */
  public PreparedData load(SparkSession spark) {
    return PreparedData.forTraining(
        spark, input.path(), input.options(), columns.roles(), model.loss().labels());
  }

  /** A new estimator for {@link PreparedData#frame}, at the first of the given penalties. */
  public RpdgEstimator<?, ?> estimator(Preparation preparation) {
    RpdgEstimator<?, ?> estimator = model.loss().estimator();
    estimator.setFeaturesCol(PreparedData.FEATURES);
    estimator.setLabelCol(PreparedData.LABEL);
    if (preparation.weight() != null) {
      estimator.setWeightCol(PreparedData.WEIGHT);
    }
    if (preparation.offset() != null) {
      estimator.setOffsetCol(PreparedData.OFFSET);
    }
    model.configure(estimator, preparation.featureNames());
    solver.configure(estimator);
    return estimator;
  }
}
