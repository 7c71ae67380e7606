package rpdg.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import rpdg.Internal;
import rpdg.ml.compat.LazySummary;
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.fit.GlmFactory;
import rpdg.ml.fit.ModelFactory;
import rpdg.option.ModelEntries;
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
  public ModelFactory<GeneralizedLinearRegressionModel> modelFactory() {
    return GlmFactory.of(this, getNegativeBinomial(), getTheta());
  }

  @Override
  public RpdgGeneralizedLinearRegression setFeaturesCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setFeaturesCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setLabelCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setLabelCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setPredictionCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setPredictionCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setWeightCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setWeightCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setRegParam(double value) {
    return (RpdgGeneralizedLinearRegression) super.setRegParam(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setFitIntercept(boolean value) {
    return (RpdgGeneralizedLinearRegression) super.setFitIntercept(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setMaxIter(int value) {
    return (RpdgGeneralizedLinearRegression) super.setMaxIter(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setTol(double value) {
    return (RpdgGeneralizedLinearRegression) super.setTol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setAggregationDepth(int value) {
    return (RpdgGeneralizedLinearRegression) super.setAggregationDepth(value);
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

  public BooleanParam negativeBinomial() {
    return (BooleanParam) ParamFactory.of(this, ModelEntries.NEGATIVE_BINOMIAL);
  }

  public boolean getNegativeBinomial() {
    return value(ModelEntries.NEGATIVE_BINOMIAL);
  }

  public RpdgGeneralizedLinearRegression setNegativeBinomial(boolean value) {
    return with(ModelEntries.NEGATIVE_BINOMIAL, value);
  }

  public DoubleParam theta() {
    return (DoubleParam) ParamFactory.of(this, ModelEntries.of(NegativeBinomial.THETA));
  }

  public double getTheta() {
    return value(ModelEntries.of(NegativeBinomial.THETA));
  }

  public RpdgGeneralizedLinearRegression setTheta(double value) {
    return with(ModelEntries.of(NegativeBinomial.THETA), value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setVariancePower(double value) {
    return (RpdgGeneralizedLinearRegression) super.setVariancePower(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setLink(String value) {
    return (RpdgGeneralizedLinearRegression) super.setLink(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setLinkPower(double value) {
    return (RpdgGeneralizedLinearRegression) super.setLinkPower(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setLinkPredictionCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setLinkPredictionCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setOffsetCol(String value) {
    return (RpdgGeneralizedLinearRegression) super.setOffsetCol(value);
  }

  @Override
  public RpdgGeneralizedLinearRegression setSolver(String value) {
    return (RpdgGeneralizedLinearRegression) super.setSolver(value);
  }
}
