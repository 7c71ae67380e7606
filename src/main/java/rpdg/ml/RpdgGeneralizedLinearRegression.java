package rpdg.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import rpdg.Internal;
import rpdg.ml.compat.LazySummary;
import rpdg.ml.fit.GlmFactory;
import rpdg.ml.fit.ModelFactory;
import rpdg.problem.loss.NegativeBinomial;

/**
 * Every family and link of MLlib's estimator, and the negative binomial, with an elastic net and
 * any number of features.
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
    setDefault(negativeBinomial(), false);
    setDefault(theta(), NegativeBinomial.ESTIMATE);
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
    return EstimatorRun.fit(this, data);
  }

  @Override
  public RpdgGeneralizedLinearRegression copy(ParamMap extra) {
    return Estimators.copy(this, extra);
  }

  /** Also starts from the theta of a model that has just been fitted. */
  @Override
  public RpdgGeneralizedLinearRegression setInitialModel(GeneralizedLinearRegressionModel model) {
    RpdgEstimator.super.setInitialModel(model);
    return model.trainingSummary() instanceof LazySummary<?> summary
        ? setInitialScale(summary.fit().theta().orElse(1))
        : this;
  }

  @Internal
  @Override
  public ListenerAdapter listenerAdapter() {
    return listenerAdapter;
  }

  @Internal
  @Override
  public ModelFactory<GeneralizedLinearRegressionModel> modelFactory() {
    return GlmFactory.of(this, getNegativeBinomial(), getTheta());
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

  /**
   * Also takes {@code negative-binomial}, which MLlib's Param refuses. That sets the family {@code
   * poisson}, whose model predicts alike, and {@link #negativeBinomial}.
   */
  @Override
  public RpdgGeneralizedLinearRegression setFamily(String value) {
    boolean overdispersed = "negative-binomial".equalsIgnoreCase(value);
    super.setFamily(overdispersed ? "poisson" : value);
    return overdispersed || getNegativeBinomial() ? setNegativeBinomial(overdispersed) : this;
  }

  /** Whether the family {@code poisson} has the variance mean + mean²/theta; false by default. */
  public BooleanParam negativeBinomial() {
    return new BooleanParam(
        this, "negativeBinomial", "whether the poisson family's variance is mean + mean^2 / theta");
  }

  public boolean getNegativeBinomial() {
    return (Boolean) getOrDefault(negativeBinomial());
  }

  public RpdgGeneralizedLinearRegression setNegativeBinomial(boolean value) {
    set(negativeBinomial(), value);
    return this;
  }

  /** The negative binomial's theta. The default, 0, has the fit estimate it. */
  public DoubleParam theta() {
    return new DoubleParam(
        this,
        "theta",
        "the negative binomial's theta, or 0 to estimate it",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  public double getTheta() {
    return (Double) getOrDefault(theta());
  }

  public RpdgGeneralizedLinearRegression setTheta(double value) {
    set(theta(), value);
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
