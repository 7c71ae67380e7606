package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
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
    return OnePass.sum(JoinedRows.of(model, rows), model, Sums::of, Sums::merge).metrics(model);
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

    // Only the task that adds rows needs these.
    private final transient LossChoice chosen;
    private final transient RowError own;
    private final transient @Nullable RowError ownDeviance;

    public Sums(TrainedModel model) {
      chosen = model.loss();
      own = rowError(model);
      ownDeviance =
          own.loss() instanceof NegativeBinomial
              ? new RowError(Measure.DEVIANCE, own.loss())
              : null;
    }

    private static Sums of(TrainedModel model, Iterator<Observation> rows) {
      Sums sums = new Sums(model);
      rows.forEachRemaining(row -> sums.add(model.margins(row), row.label, row.weight));
      return sums;
    }

    public void add(double[] margins, double label, double w) {
      double rowLoss = own.at(margins, label);
      loss += w * rowLoss;
      deviance += w * (ownDeviance == null ? rowLoss : ownDeviance.at(margins, label));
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
