package rpdg.ml;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.shared.HasFeaturesCol;
import org.apache.spark.ml.param.shared.HasLabelCol;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.Internal;
import rpdg.ml.fit.MetadataNames;
import rpdg.ml.fit.ModelFactory;
import rpdg.ml.fit.NamedStart;
import rpdg.ml.fit.StockModels;
import rpdg.ml.fit.Trainer;
import rpdg.ml.param.LinearParams;
import rpdg.problem.Coefficients;
import rpdg.spark.FitSource;

/**
 * What every estimator here offers beyond MLlib's. Only this library implements it.
 *
 * @param <E> the estimator, which the setters return
 * @param <M> the MLlib model that it fits
 */
public interface RpdgEstimator<E extends RpdgEstimator<E, M>, M extends Model<M>>
    extends LinearParams<E> {

  /**
   * Fits one model, which with folds is that of the penalty that they choose. {@link FitSummary#of}
   * tells how near the optimum it is.
   */
  M fit(Dataset<?> data);

  /**
   * Fits a model for each regParam from one read of the data. The strongest penalty is fitted first
   * and each fit starts from the last; the result is in the order given. If the time budget runs
   * out, it lacks the fits that were not begun. With folds, each summary has the held-out errors of
   * all.
   */
  default List<M> fitPath(Dataset<?> data, double[] regParams) {
    return EstimatorRun.fitPath(this, data, trainer -> regParams);
  }

  /**
   * Fits {@code count} models along a geometric sequence of {@code regParam}, from the least that
   * zeroes every penalised coefficient down to {@code minRatio} times that.
   */
  default List<M> fitPath(Dataset<?> data, int count, double minRatio) {
    return EstimatorRun.fitPath(this, data, trainer -> trainer.regParams(count, minRatio));
  }

  /**
   * Starts from an earlier model, ours or MLlib's. If it still has its training summary, its
   * features are matched to the data's by the names in their metadata.
   */
  default E setInitialModel(M model) {
    return setInitialModel(model, StockModels.trainedOn(model));
  }

  /**
   * The same for a model that was saved, and so has forgotten its features' names.
   *
   * @param trainedOn has the model's feature and label columns with their metadata, as does the
   *     schema of what its PipelineModel returns
   */
  default E setInitialModel(M model, StructType trainedOn) {
    setStart(StockModels.coefficients(model));
    setInitialFeatureNames(
        NamedStart.features(trainedOn, ((HasFeaturesCol) model).getFeaturesCol()));
    return setInitialClassNames(NamedStart.classes(trainedOn, ((HasLabelCol) model).getLabelCol()));
  }

  /**
   * Has a listener follow this estimator's fits; null removes it. Copies keep it, so it works in a
   * Pipeline or CrossValidator. It is neither saved nor serialised.
   */
  @SuppressWarnings("unchecked")
  default E setListener(@Nullable FitListener listener) {
    listenerAdapter().listener = listener;
    return (E) this;
  }

  @Internal
  default E setStart(Coefficients start) {
    setInitialCoefficients(StockModels.matrix(start));
    setInitialIntercepts(start.intercepts().clone());
    return setInitialScale(start.scale() > 0 ? start.scale() : 1);
  }

  /**
   * Reads the data, for any number of fits in MLlib's own classes. The caller closes the result.
   */
  @Internal
  default Trainer<M> trainer(Dataset<?> data) {
    return trainer(MetadataNames.source(data, this));
  }

  @Internal
  default Trainer<M> trainer(FitSource data) {
    return new Trainer<>(this, modelFactory(), listenerAdapter(), data, UnaryOperator.identity());
  }

  @Internal
  ModelFactory<M> modelFactory();

  @Internal
  ListenerAdapter listenerAdapter();
}
