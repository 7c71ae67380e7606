package rpdg.ml;

import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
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
    super.setFeaturesCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setLabelCol(String value) {
    super.setLabelCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setPredictionCol(String value) {
    super.setPredictionCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setWeightCol(String value) {
    super.setWeightCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setRegParam(double value) {
    super.setRegParam(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setFitIntercept(boolean value) {
    super.setFitIntercept(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setMaxIter(int value) {
    super.setMaxIter(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setTol(double value) {
    super.setTol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setAggregationDepth(int value) {
    super.setAggregationDepth(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setElasticNetParam(double value) {
    super.setElasticNetParam(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setStandardization(boolean value) {
    super.setStandardization(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setMaxBlockSizeInMB(double value) {
    super.setMaxBlockSizeInMB(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setFamily(String value) {
    super.setFamily(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setThreshold(double value) {
    super.setThreshold(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setThresholds(double[] value) {
    super.setThresholds(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setProbabilityCol(String value) {
    super.setProbabilityCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setRawPredictionCol(String value) {
    super.setRawPredictionCol(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setLowerBoundsOnCoefficients(Matrix value) {
    super.setLowerBoundsOnCoefficients(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setUpperBoundsOnCoefficients(Matrix value) {
    super.setUpperBoundsOnCoefficients(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setLowerBoundsOnIntercepts(Vector value) {
    super.setLowerBoundsOnIntercepts(value);
    return this;
  }

  @Override
  public RpdgLogisticRegression setUpperBoundsOnIntercepts(Vector value) {
    super.setUpperBoundsOnIntercepts(value);
    return this;
  }
}
