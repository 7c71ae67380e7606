package rpdg.ml;

import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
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
import rpdg.option.ModelEntries;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.Quantile;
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

  @Override
  public Param<?>[] params() {
    return withEntries(super.params());
  }

  @Internal
  @Override
  public ListenerAdapter listenerAdapter() {
    return listenerAdapter;
  }

  @Internal
  @Override
  public ModelFactory<LinearRegressionModel> modelFactory() {
    LossChoice loss = Estimators.loss(this, getLoss());
    return new RegressionFactory(loss.family(), loss.type().error(), "auto");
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

  public Param<String> loss() {
    return ParamFactory.text(this, ModelEntries.REGRESSION_LOSS);
  }

  public String getLoss() {
    return value(ModelEntries.REGRESSION_LOSS);
  }

  public RpdgRegression setLoss(String value) {
    return with(ModelEntries.REGRESSION_LOSS, value);
  }

  public DoubleParam quantile() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.of(Quantile.LEVEL));
  }

  public double getQuantile() {
    return value(ModelEntries.of(Quantile.LEVEL));
  }

  public RpdgRegression setQuantile(double value) {
    return with(ModelEntries.of(Quantile.LEVEL), value);
  }
}
