package rpdg.ml;

import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import rpdg.Internal;
import rpdg.ml.fit.ModelFactory;
import rpdg.ml.fit.SvcFactory;
import rpdg.problem.loss.Link;
import rpdg.solver.SolverOptions;

/** MLlib's linear support vector classifier, fitted by RPDG, with the squared hinge loss too. */
public final class RpdgLinearSVC extends LinearSVC
    implements RpdgEstimator<RpdgLinearSVC, LinearSVCModel> {
  private static final long serialVersionUID = 1;

  private final ListenerAdapter listenerAdapter = new ListenerAdapter(this);

  public RpdgLinearSVC() {
    this(Identifiable.randomUID("rpdgLinearSvc"));
  }

  public RpdgLinearSVC(String uid) {
    super(uid);
    Estimators.setDefaults(this);
    setDefault(loss(), "hinge");
    setDefault(tol(), SolverOptions.KINKED_TOLERANCE);
  }

  public static MLReader<LinearSVC> read() {
    return new DefaultParamsReader<>();
  }

  public static RpdgLinearSVC load(String path) {
    return Estimators.load(path, RpdgLinearSVC.class);
  }

  @Override
  public LinearSVCModel fit(Dataset<?> data) {
    return train(data);
  }

  @Override
  public LinearSVCModel train(Dataset<?> data) {
    return EstimatorRun.fit(this, data);
  }

  @Override
  public RpdgLinearSVC copy(ParamMap extra) {
    RpdgLinearSVC copy = Estimators.copy(this, extra);
    // The copy has this one's default tolerance, though it may have another loss.
    copy.onParamChange(copy.loss());
    return copy;
  }

  @Internal
  @Override
  public ListenerAdapter listenerAdapter() {
    return listenerAdapter;
  }

  @Internal
  @Override
  public ModelFactory<LinearSVCModel> modelFactory() {
    return new SvcFactory(Estimators.loss(this, getLoss()));
  }

  /**
   * Keeps the default tolerance that of the loss, so that {@code getTol} gives the one in force.
   */
  @Internal
  @Override
  public void onParamChange(Param<?> param) {
    super.onParamChange(param);
    if (param.name().equals("loss")) {
      boolean kinked = modelFactory().kinked();
      setDefault(tol(), kinked ? SolverOptions.KINKED_TOLERANCE : SolverOptions.SMOOTH_TOLERANCE);
    }
  }

  /** {@code hinge} (the default) or {@code squared-hinge}. */
  public Param<String> loss() {
    return Estimators.lossParam(this, Link.SIGN);
  }

  public String getLoss() {
    return getOrDefault(loss());
  }

  public RpdgLinearSVC setLoss(String value) {
    set(loss(), value);
    return this;
  }

  @Override
  public RpdgLinearSVC setFeaturesCol(String value) {
    super.setFeaturesCol(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setLabelCol(String value) {
    super.setLabelCol(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setPredictionCol(String value) {
    super.setPredictionCol(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setWeightCol(String value) {
    super.setWeightCol(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setRegParam(double value) {
    super.setRegParam(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setFitIntercept(boolean value) {
    super.setFitIntercept(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setMaxIter(int value) {
    super.setMaxIter(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setTol(double value) {
    super.setTol(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setAggregationDepth(int value) {
    super.setAggregationDepth(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setStandardization(boolean value) {
    super.setStandardization(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setMaxBlockSizeInMB(double value) {
    super.setMaxBlockSizeInMB(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setThreshold(double value) {
    super.setThreshold(value);
    return this;
  }

  @Override
  public RpdgLinearSVC setRawPredictionCol(String value) {
    super.setRawPredictionCol(value);
    return this;
  }
}
