package rpdg.ml;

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
    super.setFeaturesCol(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setLabelCol(String value) {
    super.setLabelCol(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setPredictionCol(String value) {
    super.setPredictionCol(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setWeightCol(String value) {
    super.setWeightCol(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setRegParam(double value) {
    super.setRegParam(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setFitIntercept(boolean value) {
    super.setFitIntercept(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setMaxIter(int value) {
    super.setMaxIter(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setTol(double value) {
    super.setTol(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setAggregationDepth(int value) {
    super.setAggregationDepth(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setElasticNetParam(double value) {
    super.setElasticNetParam(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setStandardization(boolean value) {
    super.setStandardization(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setMaxBlockSizeInMB(double value) {
    super.setMaxBlockSizeInMB(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setSolver(String value) {
    super.setSolver(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setLoss(String value) {
    super.setLoss(value);
    return this;
  }

  @Override
  public RpdgLinearRegression setEpsilon(double value) {
    super.setEpsilon(value);
    return this;
  }
}
