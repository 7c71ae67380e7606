package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.OnePass;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.loss.RowError;
import rpdg.spark.Observation;

/**
 * How well a model predicts some rows, by the measures that suit its loss. All are weighted means,
 * and one that is not defined, such as the AUC of one class, is NaN.
 *
 * @param values the first is the {@link #error}
 */
public record Metrics(long rows, Map<Measure, Double> values) {

  /** Measures in one pass. */
  public static Metrics of(TrainedModel model, JavaRDD<Observation> rows) {
    return OnePass.sum(
            JoinedRows.of(model, rows),
            model,
            (same, some) -> Sums.of(same, some, row -> {}),
            Sums::merge)
        .metrics(model);
  }

  /** What a row adds to a model's {@link #error}. */
  public static RowError rowError(TrainedModel model) {
    return RowError.of(
        model.loss().type().error(), model.loss().family().fitted(model.coefficients()));
  }

  /** The measure nearest to the model's loss, for which less is better. */
  public Measure errorMeasure() {
    return values.keySet().iterator().next();
  }

  public double error() {
    return Objects.requireNonNull(values.get(errorMeasure()));
  }

  /** The rows and the values, with null for NaN. */
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("rows", rows);
    values.forEach(
        (measure, value) -> json.put(measure.key(), Double.isFinite(value) ? value : null));
    return json;
  }

  /** What the metrics of some rows are made from. */
  public static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    private final Auc auc = new Auc();
    private long rows;
    private double weight;
    private double loss;
    private double deviance;
    private double right;
    private double squaredError;
    private double absoluteError;
    private double labelMean;
    private double labelSpread;

    /** Shows each row to an onlooker too. */
    public static Sums of(
        TrainedModel model, Iterator<Observation> rows, Consumer<Observation> onlooker) {
      Sums sums = new Sums();
      RowError own = rowError(model);
      RowError deviance = new RowError(Measure.DEVIANCE, own.loss());
      boolean both = own.loss() instanceof NegativeBinomial;
      while (rows.hasNext()) {
        Observation row = rows.next();
        onlooker.accept(row);
        double[] margins = model.margins(row);
        double error = own.at(margins, row.label);
        sums.add(model.loss(), margins, row.label, row.weight);
        sums.loss += row.weight * error;
        sums.deviance += row.weight * (both ? deviance.at(margins, row.label) : error);
      }
      return sums;
    }

    private void add(LossChoice chosen, double[] margins, double label, double w) {
      Link link = chosen.link();
      double error = chosen.predict(margins) - label;
      rows++;
      pool(label, 0, w);
      right += error == 0 ? w : 0;
      squaredError += w * error * error;
      absoluteError += w * Math.abs(error);
      if (link.classifies() && margins.length == 1) {
        auc.add(margins[0], label == 1, w);
      }
    }

    public void merge(Sums other) {
      auc.merge(other.auc);
      rows += other.rows;
      pool(other.labelMean, other.labelSpread, other.weight);
      loss += other.loss;
      deviance += other.deviance;
      right += other.right;
      squaredError += other.squaredError;
      absoluteError += other.absoluteError;
    }

    /** Joins a group of labels by its mean and spread, which loses no digits far from zero. */
    private void pool(double mean, double spread, double groupWeight) {
      if (groupWeight > 0) {
        double shift = mean - labelMean;
        double share = groupWeight / (weight + groupWeight);
        labelSpread += spread + shift * shift * weight * share;
        labelMean += shift * share;
        weight += groupWeight;
      }
    }

    public Metrics metrics(TrainedModel model) {
      Map<Measure, Double> values = new LinkedHashMap<>();
      model.loss().type().measures().forEach(measure -> values.put(measure, value(measure)));
      if (model.coefficients().outputs() > 1) {
        values.remove(Measure.AUC);
      }
      return new Metrics(rows, values);
    }

    private double value(Measure measure) {
      return switch (measure) {
        case LOG_LOSS, MEAN_LOSS, PINBALL_LOSS -> loss / weight;
        case DEVIANCE -> deviance / weight;
        case RMSE -> Math.sqrt(squaredError / weight);
        case MAE -> absoluteError / weight;
        case R2 -> labelSpread > 0 ? 1 - squaredError / labelSpread : Double.NaN;
        case AUC -> auc.value();
        case ACCURACY -> right / weight;
      };
    }
  }
}
