package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.ColumnNames;
import rpdg.job.features.PreparedData;
import rpdg.job.features.Timeline;
import rpdg.job.input.OnePass;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;
import rpdg.problem.loss.RowError;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.NumberTerm;

/**
 * Finds a column of time along which a model's errors run together. Random folds then put the
 * neighbours of every held-out row into the fit, and promise an error that later rows do not keep.
 * The label alone cannot tell: it may follow time in a way that the model explains.
 */
final class RunningErrors {
  /** The trial fit need only leave the right residuals. */
  private static final double REG_PARAM = 1e-3;

  private static final double TOLERANCE = 1e-3;
  private static final int PASSES = 30;

  private static final int ROWS_A_PERIOD = 10;
  private static final int MOST_PERIODS = 100;

  /** The share of the errors' variance that periods must explain, and the chance of a false yes. */
  private static final double LEAST_SHARE = 0.05;

  private static final double LEVEL = 1e-4;

  /** The relative step of a difference quotient. */
  private static final double STEP = 1e-8;

  private RunningErrors() {}

  /**
   * Costs one rough fit, and only where a column could be the rows' time. That takes two of three
   * signs: it holds dates, its name says so, and the rows are sorted by it.
   */
  static Optional<String> along(FitRequest fit, PreparedData data) {
    Design design = data.preparation().design();
    List<Slice> candidates = new ArrayList<>();
    for (int term = 0; term < design.terms().size(); term++) {
      if (design.terms().get(term) instanceof NumberTerm number
          && !number.quantity().computed()
          && !data.summary().missing().containsKey(number.plainName())) {
        boolean dated = number.variables().get(0).dated();
        boolean named = ColumnNames.time(number.plainName());
        if ((dated && named) || ((dated || named) && ordered(data, design.slice(term).start()))) {
          candidates.add(new Slice(number.plainName(), design.slice(term).start(), 1));
        }
      }
    }
    int periods = (int) Math.min(MOST_PERIODS, data.summary().rows() / ROWS_A_PERIOD);
    if (candidates.isEmpty() || periods < ROWS_A_PERIOD) {
      return Optional.empty();
    }
    TrainedModel model = roughFit(fit, data);
    return candidates.stream()
        .filter(column -> runTogether(model, timed(data, column.start()), data, periods))
        .map(Slice::name)
        .findFirst();
  }

  /**
   * Whether the rows are sorted by a feature. An hour of the day goes round and round, and is not;
   * nor are birthdays.
   */
  private static boolean ordered(PreparedData data, int feature) {
    long[] steps =
        OnePass.sum(
            timed(data, feature).map(Timeline::time),
            0,
            (unused, times) -> {
              long[] counts = new long[2];
              double last = Double.NaN;
              while (times.hasNext()) {
                double time = times.next();
                counts[0] += time > last ? 1 : 0;
                counts[1] += time < last ? 1 : 0;
                last = time;
              }
              return counts;
            },
            (all, more) -> Arrays.setAll(all, i -> all[i] + more[i]));
    return 100 * Math.min(steps[0], steps[1]) < Math.max(steps[0], steps[1]);
  }

  private static JavaRDD<Observation> timed(PreparedData data, int feature) {
    return data.rows()
        .map(row -> row.withGroup(Double.doubleToLongBits(row.features.apply(feature))));
  }

  private static TrainedModel roughFit(FitRequest fit, PreparedData data) {
    RpdgEstimator<?, ?> estimator = fit.estimator(data.preparation());
    estimator.set(estimator.regParam(), REG_PARAM);
    estimator.setTol(TOLERANCE);
    estimator.setMaxIter(PASSES);
    try (Trainer<?> trainer = estimator.trainer(data.source(fit.weighted(data, data.rows())))) {
      return new TrainedModel(
          fit.loss(), REG_PARAM, data.preparation(), trainer.fit().fit().coefficients());
    }
  }

  /**
   * A one-way analysis of variance, by period, of the slopes of the rows' errors in their margins.
   */
  private static boolean runTogether(
      TrainedModel model, JavaRDD<Observation> rows, PreparedData data, int periods) {
    Timeline timeline = new Timeline(rows, data.summary().rows(), 1);
    if (!timeline.varies()) {
      return false;
    }
    double[] cuts = timeline.cuts(periods);
    int groups = cuts.length + 1;
    double[][] sums =
        OnePass.sum(
            timeline.inPeriods(cuts),
            model,
            (fitted, some) -> slopes(fitted, some, groups),
            (all, more) -> Arrays.setAll(all, k -> MathArrays.ebeAdd(all[k], more[k])));
    double count = StatUtils.sum(sums[0]);
    double level = Math.pow(StatUtils.sum(sums[1]), 2) / count;
    double explained =
        IntStream.range(0, groups).mapToDouble(k -> sums[1][k] * sums[1][k] / sums[0][k]).sum();
    double between = (explained - level) / (groups - 1);
    double within = (StatUtils.sum(sums[2]) - explained) / (count - groups);
    double share = (between - within) / (between + (count / groups - 1) * within);
    return share > LEAST_SHARE
        && new FDistribution(null, groups - 1.0, count - groups)
                .cumulativeProbability(between / within)
            > 1 - LEVEL;
  }

  /** For each period, its rows, and the sum and the sum of squares of their errors' slopes. */
  private static double[][] slopes(TrainedModel model, Iterator<Observation> rows, int groups) {
    double[][] sums = new double[3][groups];
    RowError error = Metrics.rowError(model);
    while (rows.hasNext()) {
      Observation row = rows.next();
      double[] margins = model.margins(row);
      double step = STEP * (1 + Math.abs(margins[0]));
      double before = error.at(margins, row.label);
      margins[0] += step;
      double slope = (error.at(margins, row.label) - before) / step;
      sums[0][(int) row.group]++;
      sums[1][(int) row.group] += slope;
      sums[2][(int) row.group] += slope * slope;
    }
    return sums;
  }
}
