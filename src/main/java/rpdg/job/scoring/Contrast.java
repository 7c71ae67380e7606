package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.features.PreparedData;
import rpdg.job.input.OnePass;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;
import rpdg.spark.Observation;

/**
 * The errors of two models of one loss on the same rows.
 *
 * @param t how far the model's error lies below the rival's, in standard errors of the difference
 * @param bias how much more the rival would gain from a shift of all margins, in standard errors
 */
public record Contrast(long rows, Score model, Score rival, double t, double bias) {
  private static final long ROWS_A_COEFFICIENT = 25;

  /** The shift of a margin by which the slope of a row's error is found. */
  private static final double NUDGE = 1e-4;

  /** A row as the model reads it, and as the rival does. */
  public record Readings(Observation model, Observation rival) {}

  private record Rivals(TrainedModel model, TrainedModel rival) implements Serializable {}

  /**
   * Whether a model has so many rows for each coefficient that its error on them is hardly
   * flattered, and that {@link #leadsBeyondChance} can see a lead.
   */
  public static boolean narrow(TrainedModel model, long rows) {
    return ROWS_A_COEFFICIENT * (model.parameters() + 1) <= rows;
  }

  /** For two models that read rows in the same way. */
  public static Contrast alike(TrainedModel model, TrainedModel rival, JavaRDD<Observation> rows) {
    return of(model, rival, rows.map(row -> new Readings(row, row)));
  }

  /** The rows that count in both of two readings of one input. Those of the first are weighed. */
  public static JavaRDD<Readings> paired(
      PreparedData model, PreparedData rival, UnaryOperator<JavaRDD<Observation>> weighing) {
    return weighing
        .apply(model.sharedWith(rival))
        .zip(rival.sharedWith(model))
        .map(both -> new Readings(both._1(), both._2()));
  }

  /** Reads the rows once. They weigh as the model reads them. */
  public static Contrast of(TrainedModel model, TrainedModel rival, JavaRDD<Readings> rows) {
    JavaRDD<Readings> own =
        JoinedRows.of(model, rows, Readings::model, (both, row) -> new Readings(row, both.rival));
    JavaRDD<Readings> joined =
        JoinedRows.of(rival, own, Readings::rival, (both, row) -> new Readings(both.model, row));
    Differences all =
        OnePass.sum(joined, new Rivals(model, rival), Differences::of, Differences::merge);
    Measure measure = model.loss().type().error();
    double lead = all.lead.mean();
    double t = lead == 0 || Double.isInfinite(lead) ? lead : lead / all.lead.stdError();
    double bias = (all.rivalSlope.mean() - all.modelSlope.mean()) / all.rivalSlope.stdError();
    return new Contrast(all.rows, all.model.score(measure), all.rival.score(measure), t, bias);
  }

  /**
   * Whether a model that was fitted to these very rows leads by more than fitting alone explains.
   * Against the true model, 4 t^2 is the likelihood ratio's chi-squared, whatever the dispersion.
   * Many coefficients would drown a shift of the intercept in that, so it is tested alone too.
   *
   * @param coefficients how many the model has
   * @param rivalRows how many other rows the rival was fitted to; its own noise adds to the lead
   * @param level the chance of a false yes
   */
  public boolean leadsBeyondChance(long coefficients, double rivalRows, double level) {
    double noise = 1 + rows / rivalRows;
    return t > 0
        && (4 * t * t > noise * quantile(coefficients, level)
            || bias * bias > noise * quantile(1, level));
  }

  private static double quantile(long freedom, double level) {
    return new ChiSquaredDistribution(null, (double) Math.max(1, freedom))
        .inverseCumulativeProbability(1 - level);
  }

  private static final class Differences implements Serializable {
    private static final long serialVersionUID = 1;
    private final ErrorMean model = new ErrorMean();
    private final ErrorMean rival = new ErrorMean();
    private final ErrorMean lead = new ErrorMean();
    private final ErrorMean modelSlope = new ErrorMean();
    private final ErrorMean rivalSlope = new ErrorMean();
    private long rows;

    static Differences of(Rivals pair, Iterator<Readings> rows) {
      Differences sums = new Differences();
      RowError first = Metrics.rowError(pair.model);
      RowError second = Metrics.rowError(pair.rival);
      while (rows.hasNext()) {
        Readings row = rows.next();
        double own = error(first, pair.model, row.model, sums.modelSlope, row.model.weight);
        double other = error(second, pair.rival, row.rival, sums.rivalSlope, row.model.weight);
        sums.model.add(own, row.model.weight);
        sums.rival.add(other, row.model.weight);
        sums.lead.add(other - own, row.model.weight);
        sums.rows++;
      }
      return sums;
    }

    /** Returns a row's error, and adds its slope in the first margin to a mean. */
    private static double error(
        RowError rule, TrainedModel model, Observation row, ErrorMean slopes, double weight) {
      double[] margins = model.margins(row);
      double[] nudged = margins.clone();
      nudged[0] += NUDGE;
      double error = rule.at(margins, row.label);
      slopes.add((rule.at(nudged, row.label) - error) / NUDGE, weight);
      return error;
    }

    void merge(Differences other) {
      model.merge(other.model);
      rival.merge(other.rival);
      lead.merge(other.lead);
      modelSlope.merge(other.modelSlope);
      rivalSlope.merge(other.rivalSlope);
      rows += other.rows;
    }
  }
}
