package rpdg.ml;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.fit.LinearRecipe;
import rpdg.ml.fit.Losses;
import rpdg.ml.fit.Recipe;
import rpdg.problem.Internal;
import rpdg.solver.SolverOptions;

/** Quantile regression: a linear model under a loss that MLlib's LinearRegression lacks. */
public final class RpdgRegression extends Regressor<Vector, RpdgRegression, LinearRegressionModel>
    implements RpdgEstimator<RpdgRegression, LinearRegressionModel>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  public RpdgRegression() {
    this(Identifiable.randomUID("rpdgReg"));
  }

  public RpdgRegression(String uid) {
    this.uid = uid;
    Estimators.setDefaults(this);
    setDefault(loss(), "quantile");
    setDefault(quantile(), 0.5);
    setDefault(tol(), SolverOptions.KINKED_TOLERANCE);
  }

  public static MLReader<RpdgRegression> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgRegression load(String path) {
    return Estimators.load(path, RpdgRegression.class);
  }

  @Override
  public LinearRegressionModel fit(Dataset<?> data) {
    return train(data);
  }

  @Override
  public LinearRegressionModel train(Dataset<?> data) {
    return fitPath(data, new double[] {getRegParam()}).get(0);
  }

  @Override
  public RpdgRegression copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Internal
  @Override
  public Recipe<LinearRegressionModel> recipe() {
    return LinearRecipe.of(Losses.regression(getLoss(), getQuantile()));
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The loss: {@code quantile}, the default. */
  public Param<String> loss() {
    return ParamFactory.choice(this, "loss", "the loss to minimise", Losses.regressionNames());
  }

  public String getLoss() {
    return getOrDefault(loss());
  }

  public RpdgRegression setLoss(String value) {
    set(loss(), value);
    return this;
  }

  /** The share of the labels that should lie below the prediction; 0.5 by default. */
  public DoubleParam quantile() {
    return new DoubleParam(
        this, "quantile", "the quantile to predict", ParamValidators.inRange(0, 1, false, false));
  }

  public double getQuantile() {
    return (Double) getOrDefault(quantile());
  }

  public RpdgRegression setQuantile(double value) {
    set(quantile(), value);
    return this;
  }
}
