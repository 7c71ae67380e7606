package rpdg.ml;

import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import rpdg.Internal;
import rpdg.ml.fit.LogisticFactory;
import rpdg.ml.fit.ModelFactory;

/** MLlib's binomial and multinomial logistic regression, fitted by RPDG. */
public final class RpdgLogisticRegression extends LogisticRegression
    implements RpdgEstimator<RpdgLogisticRegression, LogisticRegressionModel> {
  private static final long serialVersionUID = 1;

  private final ListenerAdapter listenerAdapter = new ListenerAdapter(this);

  public RpdgLogisticRegression() {
    this(Identifiable.randomUID("rpdgLogReg"));
  }

  public RpdgLogisticRegression(String uid) {
    super(uid);
    Estimators.setDefaults(this);
  }

  public static MLReader<LogisticRegression> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgLogisticRegression load(String path) {
    return Estimators.load(path, RpdgLogisticRegression.class);
  }

  @Override
  public LogisticRegressionModel fit(Dataset<?> data) {
    return train(data);
  }

  @Override
  public LogisticRegressionModel train(Dataset<?> data) {
    return EstimatorRun.fit(this, data);
  }

  @Override
  public RpdgLogisticRegression copy(ParamMap extra) {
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
  public ModelFactory<LogisticRegressionModel> modelFactory() {
    return new LogisticFactory(this);
  }

  @Override
  public RpdgLogisticRegression setInitialModel(LogisticRegressionModel model) {
    return RpdgEstimator.super.setInitialModel(model);
  }

  /** MLlib's checks, less its refusal of an L1 term with bounds. */
  @Override
  public StructType validateAndTransformSchema(StructType schema, boolean fitting, DataType type) {
    return copyValues(new LogisticRegression(uid()), ParamMap.empty())
        .setElasticNetParam(0)
        .validateAndTransformSchema(schema, fitting, type);
  }

  @Override
  public RpdgLogisticRegression setFeaturesCol(String value) {
    return (RpdgLogisticRegression) super.setFeaturesCol(value);
  }

  @Override
  public RpdgLogisticRegression setLabelCol(String value) {
    return (RpdgLogisticRegression) super.setLabelCol(value);
  }

  @Override
  public RpdgLogisticRegression setPredictionCol(String value) {
    return (RpdgLogisticRegression) super.setPredictionCol(value);
  }

  @Override
  public RpdgLogisticRegression setWeightCol(String value) {
    return (RpdgLogisticRegression) super.setWeightCol(value);
  }

  @Override
  public RpdgLogisticRegression setRegParam(double value) {
    return (RpdgLogisticRegression) super.setRegParam(value);
  }

  @Override
  public RpdgLogisticRegression setFitIntercept(boolean value) {
    return (RpdgLogisticRegression) super.setFitIntercept(value);
  }

  @Override
  public RpdgLogisticRegression setMaxIter(int value) {
    return (RpdgLogisticRegression) super.setMaxIter(value);
  }

  @Override
  public RpdgLogisticRegression setTol(double value) {
    return (RpdgLogisticRegression) super.setTol(value);
  }

  @Override
  public RpdgLogisticRegression setAggregationDepth(int value) {
    return (RpdgLogisticRegression) super.setAggregationDepth(value);
  }

  @Override
  public RpdgLogisticRegression setElasticNetParam(double value) {
    return (RpdgLogisticRegression) super.setElasticNetParam(value);
  }

  @Override
  public RpdgLogisticRegression setStandardization(boolean value) {
    return (RpdgLogisticRegression) super.setStandardization(value);
  }

  @Override
  public RpdgLogisticRegression setMaxBlockSizeInMB(double value) {
    return (RpdgLogisticRegression) super.setMaxBlockSizeInMB(value);
  }

  @Override
  public RpdgLogisticRegression setFamily(String value) {
    return (RpdgLogisticRegression) super.setFamily(value);
  }

  @Override
  public RpdgLogisticRegression setThreshold(double value) {
    return (RpdgLogisticRegression) super.setThreshold(value);
  }

  @Override
  public RpdgLogisticRegression setThresholds(double[] value) {
    return (RpdgLogisticRegression) super.setThresholds(value);
  }

  @Override
  public RpdgLogisticRegression setProbabilityCol(String value) {
    return (RpdgLogisticRegression) super.setProbabilityCol(value);
  }

  @Override
  public RpdgLogisticRegression setRawPredictionCol(String value) {
    return (RpdgLogisticRegression) super.setRawPredictionCol(value);
  }

  @Override
  public RpdgLogisticRegression setLowerBoundsOnCoefficients(Matrix value) {
    return (RpdgLogisticRegression) super.setLowerBoundsOnCoefficients(value);
  }

  @Override
  public RpdgLogisticRegression setUpperBoundsOnCoefficients(Matrix value) {
    return (RpdgLogisticRegression) super.setUpperBoundsOnCoefficients(value);
  }

  @Override
  public RpdgLogisticRegression setLowerBoundsOnIntercepts(Vector value) {
    return (RpdgLogisticRegression) super.setLowerBoundsOnIntercepts(value);
  }

  @Override
  public RpdgLogisticRegression setUpperBoundsOnIntercepts(Vector value) {
    return (RpdgLogisticRegression) super.setUpperBoundsOnIntercepts(value);
  }
}
