package rpdg.ml;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import rpdg.Internal;
import rpdg.ml.fit.ModelFactory;
import rpdg.ml.fit.RegressionFactory;

/** MLlib's least-squares and Huber regression, fitted by RPDG. */
public final class RpdgLinearRegression extends LinearRegression
    implements RpdgEstimator<RpdgLinearRegression, LinearRegressionModel> {
  private static final long serialVersionUID = 1;

  private final ListenerAdapter listenerAdapter = new ListenerAdapter(this);

  public RpdgLinearRegression() {
    this(Identifiable.randomUID("rpdgLinReg"));
  }

  public RpdgLinearRegression(String uid) {
    super(uid);
    Estimators.setDefaults(this);
  }

  public static MLReader<LinearRegression> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgLinearRegression load(String path) {
    return Estimators.load(path, RpdgLinearRegression.class);
  }

  @Override
  public LinearRegressionModel fit(Dataset<?> data) {
    return train(data);
  }

  @Override
  public LinearRegressionModel train(Dataset<?> data) {
    return EstimatorRun.fit(this, data);
  }

  @Override
  public RpdgLinearRegression copy(ParamMap extra) {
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
    return RegressionFactory.of(this);
  }

  /** Skips the checks of a fit under Huber's loss, where MLlib would refuse an L1 term. */
  @Override
  public StructType validateAndTransformSchema(StructType schema, boolean fitting, DataType type) {
    return super.validateAndTransformSchema(schema, fitting && !getLoss().equals("huber"), type);
  }

  @Override
  public RpdgLinearRegression setFeaturesCol(String value) {
    return (RpdgLinearRegression) super.setFeaturesCol(value);
  }

  @Override
  public RpdgLinearRegression setLabelCol(String value) {
    return (RpdgLinearRegression) super.setLabelCol(value);
  }

  @Override
  public RpdgLinearRegression setPredictionCol(String value) {
    return (RpdgLinearRegression) super.setPredictionCol(value);
  }

  @Override
  public RpdgLinearRegression setWeightCol(String value) {
    return (RpdgLinearRegression) super.setWeightCol(value);
  }

  @Override
  public RpdgLinearRegression setRegParam(double value) {
    return (RpdgLinearRegression) super.setRegParam(value);
  }

  @Override
  public RpdgLinearRegression setFitIntercept(boolean value) {
    return (RpdgLinearRegression) super.setFitIntercept(value);
  }

  @Override
  public RpdgLinearRegression setMaxIter(int value) {
    return (RpdgLinearRegression) super.setMaxIter(value);
  }

  @Override
  public RpdgLinearRegression setTol(double value) {
    return (RpdgLinearRegression) super.setTol(value);
  }

  @Override
  public RpdgLinearRegression setAggregationDepth(int value) {
    return (RpdgLinearRegression) super.setAggregationDepth(value);
  }

  @Override
  public RpdgLinearRegression setElasticNetParam(double value) {
    return (RpdgLinearRegression) super.setElasticNetParam(value);
  }

  @Override
  public RpdgLinearRegression setStandardization(boolean value) {
    return (RpdgLinearRegression) super.setStandardization(value);
  }

  @Override
  public RpdgLinearRegression setMaxBlockSizeInMB(double value) {
    return (RpdgLinearRegression) super.setMaxBlockSizeInMB(value);
  }

  @Override
  public RpdgLinearRegression setSolver(String value) {
    return (RpdgLinearRegression) super.setSolver(value);
  }

  @Override
  public RpdgLinearRegression setLoss(String value) {
    return (RpdgLinearRegression) super.setLoss(value);
  }

  @Override
  public RpdgLinearRegression setEpsilon(double value) {
    return (RpdgLinearRegression) super.setEpsilon(value);
  }
}
