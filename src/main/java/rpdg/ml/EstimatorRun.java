package rpdg.ml;

import java.util.List;
import java.util.function.Function;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rpdg.ml.compat.ConnectServer;
import rpdg.ml.compat.LazySummary;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.CrossValidation;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.FoldRequest;
import rpdg.ml.fit.MetadataNames;
import rpdg.ml.fit.Selection;
import rpdg.ml.fit.Trainer;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.FitSource;
import rpdg.spark.FoldRule;

/** One call of {@code fit} or {@code fitPath}. It checks the schema, and logs the warnings. */
final class EstimatorRun<M extends Model<M>> implements AutoCloseable {
  private final RpdgEstimator<?, M> estimator;
  private final Trainer<M> trainer;

  private EstimatorRun(RpdgEstimator<?, M> estimator, Dataset<?> data) {
    this.estimator = estimator;
    estimator.transformSchema(data.schema());
    estimator.listenerAdapter().status("Reading the data");
    FitSource source = MetadataNames.source(data, estimator);

    trainer =
        new Trainer<>(
            estimator,
            estimator.modelFactory(),
            estimator.listenerAdapter(),
            folded(estimator) ? source.inFolds(rule(estimator)) : source,
            OffsetModels::of);
  }

  static <M extends Model<M>> M fit(RpdgEstimator<?, M> estimator, Dataset<?> data) {
    double[] own = {estimator.getRegParam()};
    double[] given = estimator.getRegParams();
    if (!folded(estimator)) {
      if (given.length > 0) {
        throw new BadInputException(
            "regParams needs numFolds or foldCol to choose among them. For a model of each, call fitPath");
      }
      return fitPath(estimator, data, trainer -> own).get(0);
    }
    try (EstimatorRun<M> run = new EstimatorRun<>(estimator, data)) {
      CrossValidated<M> result =
          run.crossValidate(
              given.length == 0 && estimator.isSet(estimator.regParam()) ? own : given);
      return run.finish(result.model(), result);
    }
  }

  static <M extends Model<M>> List<M> fitPath(
      RpdgEstimator<?, M> estimator, Dataset<?> data, Function<Trainer<M>, double[]> penalties) {
    try (EstimatorRun<M> run = new EstimatorRun<>(estimator, data)) {
      double[] regParams = penalties.apply(run.trainer);
      CrossValidated<M> result =
          folded(estimator) && regParams.length > 0 ? run.crossValidate(regParams) : null;
      List<Fitted<M>> fits =
          result == null ? run.trainer.path(regParams, null) : Fitted.at(regParams, result.path());
      return fits.stream().map(fitted -> run.finish(fitted, result)).toList();
    }
  }

  private static boolean folded(RpdgEstimator<?, ?> estimator) {
    return estimator.getNumFolds() > 0 || !estimator.getFoldCol().isEmpty();
  }

  private static FoldRule rule(RpdgEstimator<?, ?> estimator) {
    String column = estimator.getFoldCol();
    return new FoldRule(
        estimator.getNumFolds(), column.isEmpty() ? null : column, estimator.getSeed());
  }

  private CrossValidated<M> crossValidate(double[] regParams) {
    Selection selection = estimator.values().constant(RunEntries.SELECT, Selection.class);
    FoldRequest request =
        new FoldRequest(regParams, selection, estimator.modelFactory().error(), false);
    return CrossValidation.run(trainer, request, null);
  }

  private M finish(Fitted<M> fitted, @Nullable CrossValidated<M> folds) {
    Fitted<M> analysed = trainer.analysed(fitted);
    if (ConnectServer.fitting()) {
      trainer.completeSummary(analysed);
    }
    M model = analysed.model();
    if (folds != null) {
      LazySummary.in(model).orElseThrow().setCurve(folds.curve(fitted));
    }
    FitSummary summary = FitSummary.of(model);
    Logger log = LoggerFactory.getLogger(estimator.getClass());
    log.info("{}: {}", estimator.uid(), summary);
    summary.warnings().forEach(warning -> log.warn("{}: {}", estimator.uid(), warning));
    summary.warnings().forEach(ConnectServer::warn);
    return model;
  }

  @Override
  public void close() {
    trainer.close();
  }
}
