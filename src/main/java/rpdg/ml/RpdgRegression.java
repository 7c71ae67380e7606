package rpdg.ml;

import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import rpdg.Internal;
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.fit.ModelFactory;
import rpdg.ml.fit.RegressionFactory;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossParameter;
import rpdg.solver.SolverOptions;

/**
 * Quantile regression: a linear model under a loss that MLlib's LinearRegression lacks.
 *
 * <p>It cannot extend Regressor, whose constructor reads the uid before a Java class can store it.
 */
public final class RpdgRegression extends Estimator<LinearRegressionModel>
    implements RpdgEstimator<RpdgRegression, LinearRegressionModel>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final ListenerAdapter listenerAdapter = new ListenerAdapter(this);

  private final String uid;

  public RpdgRegression() {
    this(Identifiable.randomUID("rpdgReg"));
  }

  public RpdgRegression(String uid) {
    this.uid = uid;
    Estimators.setDefaults(this);
    setDefault(featuresCol(), "features");
    setDefault(labelCol(), "label");
    setDefault(predictionCol(), "prediction");
    setDefault(loss(), "quantile");
    setDefault(quantile(), LossParameter.QUANTILE.byDefault());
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

    return EstimatorRun.fit(this, data);
  }

  @Override
  public RpdgRegression copy(ParamMap extra) {
    return Estimators.copy(this, extra);
  }

  @Internal
  @Override
  public ListenerAdapter listenerAdapter() {
    return listenerAdapter;
  }

  @Internal
  @Override
  public ModelFactory<LinearRegressionModel> modelFactory() {
    return RegressionFactory.of(Estimators.loss(this, getLoss()));
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public StructType transformSchema(StructType schema) {
    LinearRegression stock =
        new LinearRegression()
            .setFeaturesCol(getFeaturesCol())
            .setLabelCol(getLabelCol())
            .setPredictionCol(getPredictionCol());
    return stock.transformSchema(schema);
  }

  public Param<String> featuresCol() {
    return ParamFactory.any(this, "featuresCol", "features column name", String.class);
  }

  @Override
  public String getFeaturesCol() {
    return getOrDefault(featuresCol());
  }

  @Override
  public RpdgRegression setFeaturesCol(String value) {
    set(featuresCol(), value);
    return this;
  }

  public Param<String> labelCol() {
    return ParamFactory.any(this, "labelCol", "label column name", String.class);
  }

  @Override
  public String getLabelCol() {
    return getOrDefault(labelCol());
  }

  @Override
  public RpdgRegression setLabelCol(String value) {
    set(labelCol(), value);
    return this;
  }

  public Param<String> predictionCol() {
    return ParamFactory.any(this, "predictionCol", "prediction column name", String.class);
  }

  public String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  @Override
  public RpdgRegression setPredictionCol(String value) {
    set(predictionCol(), value);
    return this;
  }

  /** The loss: {@code quantile}, the default. */
  public Param<String> loss() {
    return Estimators.lossParam(this, Link.IDENTITY);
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
