package rpdg.job;

import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PreparedData;
import rpdg.job.report.Appraisal.Baseline;
import rpdg.job.report.Appraisal.HeldRows;
import rpdg.job.scoring.Contrast;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.folds.FoldTrial;
import rpdg.ml.fit.CrossValidated;
import rpdg.problem.loss.Measure;
import rpdg.spark.Observation;
import rpdg.terms.SmoothTerm;

/**
 * How a model stands against a constant on rows that it has not seen.
 *
 * @param shown on the validation rows, or else on the folds
 * @param better whether it is better than the constant by all the evidence, of which a few
 *     validation rows may be the weakest part
 * @param validation null without validation rows
 * @param folds its error on folds that were drawn at random; null without them
 */
record Showing(
    Baseline shown,
    boolean better,
    TrainedModel constant,
    @Nullable Contrast validation,
    @Nullable Double folds) {

  /** A difference of so many standard errors is clear. */
  private static final double CLEAR = 2;

  /** Fewer validation rows than this say nothing against a model. */
  private static final int FEW_ROWS = 30;

  /** The chance of finding that columns of pure noise say something. */
  private static final double LEVEL = 0.01;

  /** What a run has held out. The model has seen none of the validation rows. */
  record Evidence(
      FitRequest fit,
      PreparedData data,
      TrainedModel model,
      FoldLayout training,
      @Nullable Validation validation,
      @Nullable CrossValidated<?> folded) {

    /**
     * Null if no rows were held out.
     *
     * @param asFitted whether classes weigh as in the fit, and not as in the rows
     */
    @Nullable Showing weigh(boolean asFitted) {
      if (validation == null && (folded == null || folded.trial() == null)) {
        return null;
      }
      JavaRDD<Observation> rows = weighted(training.rows(), asFitted);
      TrainedModel constant = ConstantModel.like(model, data, rows);
      Showing onFolds = onFolds(constant, rows, asFitted);
      if (validation == null) {
        return onFolds;
      }
      Contrast held = Contrast.alike(model, constant, weighted(validation.rows(), asFitted));
      Baseline shown =
          new Baseline(HeldRows.VALIDATION, measure(), held.model().error(), held.rival().error());
      boolean telling = held.rows() >= FEW_ROWS;
      boolean better = shown.beaten() || !telling;
      if (!telling || !(Math.abs(held.t()) > CLEAR)) {
        if (onFolds != null) {
          better = onFolds.better;
        } else if (Contrast.narrow(model, data.summary().rows())) {
          better =
              Contrast.alike(model, constant, rows)
                  .leadsBeyondChance(model.parameters(), Double.POSITIVE_INFINITY, LEVEL);
        }
      }
      return new Showing(shown, better, constant, held, onFolds == null ? null : onFolds.folds);
    }

    private @Nullable Showing onFolds(
        TrainedModel constant, JavaRDD<Observation> rows, boolean asFitted) {
      FoldTrial trial = folded == null ? null : folded.trial();
      if (folded == null || trial == null) {
        return null;
      }
      double[] factors = asFitted || !fit.balanced() ? null : classTotals();
      ToDoubleFunction<FoldTrial> error =
          some ->
              training.allowance() * (factors == null ? some.error().error() : some.error(factors));
      if (training.forward()) {
        FoldTrial rival = ConstantModel.forward(model, data, training, rows);
        return inTime(telling(trial), telling(rival), error, constant);
      }
      // One number gains next to nothing from having seen the rows.
      double own =
          factors == null ? folded.errors().get(folded.chosen()).error() : trial.error(factors);
      Baseline shown =
          new Baseline(
              HeldRows.FOLDS,
              measure(),
              training.allowance() * own,
              Metrics.of(constant, rows).error());
      return new Showing(shown, shown.beaten(), constant, null, own);
    }

    /**
     * Curves that were learnt from the first periods alone meet values far beyond their range, as
     * the model's own will not. So a model with curves is judged by the fits that saw two thirds of
     * the rows.
     */
    private FoldTrial telling(FoldTrial all) {
      int count = all.folds().size();
      return data.preparation().design().slices(SmoothTerm::makes).isEmpty()
          ? all
          : new FoldTrial(
              all.regParam(),
              all.measure(),
              all.folds().subList(Math.min(count - 1, (2 * count + 1) / 3), count),
              all.nonZero(),
              all.converged());
    }

    /**
     * New rows follow the latest period, so its error is promised where it is the greater. And as
     * errors run together, the periods and not the rows are the evidence for a lead.
     */
    private Showing inTime(
        FoldTrial own, FoldTrial rival, ToDoubleFunction<FoldTrial> error, TrainedModel constant) {
      SummaryStatistics leads = new SummaryStatistics();
      Baseline pooled =
          new Baseline(HeldRows.FOLDS, measure(), error.applyAsDouble(own), rival.error().error());
      Baseline latest = pooled;
      for (int k = 0; k < own.folds().size(); k++) {
        double mine = error.applyAsDouble(own.fold(k));
        if (!Double.isNaN(mine)) {
          latest =
              new Baseline(HeldRows.LATEST_FOLD, measure(), mine, rival.fold(k).error().error());
          leads.addValue(latest.constant() - mine);
        }
      }
      boolean better =
          pooled.beaten()
              && leads.getMean() > leads.getStandardDeviation() / Math.sqrt((double) leads.getN());
      return new Showing(
          latest.error() > pooled.error() ? latest : pooled, better, constant, null, null);
    }

    private Measure measure() {
      return model.loss().type().error();
    }

    private JavaRDD<Observation> weighted(JavaRDD<Observation> rows, boolean asFitted) {
      return asFitted ? fit.weighted(data, rows) : rows;
    }

    /** What undoes the balancing of the classes. */
    private double[] classTotals() {
      return ClassBalance.totals(training.rows(), data.preparation().label().classes().size());
    }
  }
}
