package rpdg.ml;

import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import rpdg.Internal;
import rpdg.ml.fit.GlmFactory;
import rpdg.ml.fit.ModelFactory;

/**
 * Poisson, gamma and Tweedie regression with a log link, an elastic net and any number of features.
 * It also fits the Gaussian and binomial families with their default links.
 */
public final class RpdgGeneralizedLinearRegression extends GeneralizedLinearRegression
    implements RpdgEstimator<RpdgGeneralizedLinearRegression, GeneralizedLinearRegressionModel> {
  private static final long serialVersionUID = 1;

  private final ListenerAdapter listenerAdapter = new ListenerAdapter(this);

  public RpdgGeneralizedLinearRegression() {
    this(Identifiable.randomUID("rpdgGlm"));
  }

  public RpdgGeneralizedLinearRegression(String uid) {
    super(uid);
    Estimators.setDefaults(this);
  }

  public static MLReader<GeneralizedLinearRegression> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgGeneralizedLinearRegression load(String path) {
    return Estimators.load(path, RpdgGeneralizedLinearRegression.class);
  }

  @Override
  public GeneralizedLinearRegressionModel fit(Dataset<?> data) {
    return train(data);
  }

  @Override
  public GeneralizedLinearRegressionModel train(Dataset<?> data) {
    return fitPath(data, new double[] {getRegParam()}).get(0);
  }

  @Override
  public RpdgGeneralizedLinearRegression copy(ParamMap extra) {
    return Estimators.copy(this, extra);
  }

  @Internal
  @Override
  public ListenerAdapter listenerAdapter() {
    return listenerAdapter;
  }

  @Internal
  @Override
  public ModelFactory<GeneralizedLinearRegressionModel> modelFactory() {
    return new GlmFactory(this);
  }

  @Override
  public RpdgGeneralizedLinearRegression setFeaturesCol(String value) {
    super.setFeaturesCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setLabelCol(String value) {
    super.setLabelCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setPredictionCol(String value) {
    super.setPredictionCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setWeightCol(String value) {
    super.setWeightCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setRegParam(double value) {
    super.setRegParam(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setFitIntercept(boolean value) {
    super.setFitIntercept(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setMaxIter(int value) {
    super.setMaxIter(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setTol(double value) {
    super.setTol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setAggregationDepth(int value) {
    super.setAggregationDepth(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setFamily(String value) {
    super.setFamily(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setVariancePower(double value) {
    super.setVariancePower(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setLink(String value) {
    super.setLink(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setLinkPower(double value) {
    super.setLinkPower(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setLinkPredictionCol(String value) {
    super.setLinkPredictionCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setOffsetCol(String value) {
    super.setOffsetCol(value);
    return this;
  }

  @Override
  public RpdgGeneralizedLinearRegression setSolver(String value) {
    super.setSolver(value);
    return this;
  }
}
