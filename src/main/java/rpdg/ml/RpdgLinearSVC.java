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
import rpdg.ml.compat.ParamFactory;
import rpdg.ml.fit.ModelFactory;
import rpdg.ml.fit.SvcFactory;
import rpdg.option.ModelEntries;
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
  public ModelFactory<LinearSVCModel> modelFactory() {
    return new SvcFactory(Estimators.loss(this, getLoss()).family());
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

  public Param<String> loss() {
    return ParamFactory.text(this, ModelEntries.SVC_LOSS);
  }

  public String getLoss() {
    return value(ModelEntries.SVC_LOSS);
  }

  public RpdgLinearSVC setLoss(String value) {
    return with(ModelEntries.SVC_LOSS, value);
  }

  @Override
  public RpdgLinearSVC setFeaturesCol(String value) {
    return (RpdgLinearSVC) super.setFeaturesCol(value);
  }

  @Override
  public RpdgLinearSVC setLabelCol(String value) {
    return (RpdgLinearSVC) super.setLabelCol(value);
  }

  @Override
  public RpdgLinearSVC setPredictionCol(String value) {
    return (RpdgLinearSVC) super.setPredictionCol(value);
  }

  @Override
  public RpdgLinearSVC setWeightCol(String value) {
    return (RpdgLinearSVC) super.setWeightCol(value);
  }

  @Override
  public RpdgLinearSVC setRegParam(double value) {
    return (RpdgLinearSVC) super.setRegParam(value);
  }

  @Override
  public RpdgLinearSVC setFitIntercept(boolean value) {
    return (RpdgLinearSVC) super.setFitIntercept(value);
  }

  @Override
  public RpdgLinearSVC setMaxIter(int value) {
    return (RpdgLinearSVC) super.setMaxIter(value);
  }

  @Override
  public RpdgLinearSVC setTol(double value) {
    return (RpdgLinearSVC) super.setTol(value);
  }

  @Override
  public RpdgLinearSVC setAggregationDepth(int value) {
    return (RpdgLinearSVC) super.setAggregationDepth(value);
  }

  @Override
  public RpdgLinearSVC setStandardization(boolean value) {
    return (RpdgLinearSVC) super.setStandardization(value);
  }

  @Override
  public RpdgLinearSVC setMaxBlockSizeInMB(double value) {
    return (RpdgLinearSVC) super.setMaxBlockSizeInMB(value);
  }

  @Override
  public RpdgLinearSVC setThreshold(double value) {
    return (RpdgLinearSVC) super.setThreshold(value);
  }

  @Override
  public RpdgLinearSVC setRawPredictionCol(String value) {
    return (RpdgLinearSVC) super.setRawPredictionCol(value);
  }
}
