package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.BatchCollector;
import rpdg.job.input.SerializedValue;
import rpdg.problem.loss.Kinked;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.NegativeBinomial;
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
    Broadcast<SerializedValue<TrainedModel>> shared =
        JavaSparkContext.fromSparkContext(rows.context()).broadcast(new SerializedValue<>(model));
    try {
      JavaRDD<SerializedValue<Sums>> parts =
          rows.mapPartitions(
              some ->
                  List.of(new SerializedValue<>(Sums.of(shared.value().shared(), some)))
                      .iterator());
      Sums all = new Sums();
      BatchCollector.collect(parts, all::merge, () -> false);
      return new Metrics(all.rows, all.values(model));
    } finally {
      shared.destroy();
    }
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

  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    private final Auc auc = new Auc();
    private long rows;
    private double weight;
    private double loss;

    /** The log loss that is left where every mean is its label. */
    private double leastLoss;

    private double right;
    private double squaredError;
    private double absoluteError;
    private double labelMean;
    private double labelSpread;

    static Sums of(TrainedModel model, Iterator<Observation> rows) {
      Sums sums = new Sums();
      Loss scalar = model.loss().family().fitted(model.coefficients()).loss().orElse(null);
      while (rows.hasNext()) {
        Observation row = rows.next();
        double[] margins = model.margins(row.features, row.offset);
        sums.add(model.loss(), scalar, margins, row.label, row.weight);
      }
      return sums;
    }

    private void add(
        LossChoice chosen, @Nullable Loss scalar, double[] margins, double label, double w) {
      Link link = chosen.link();
      double error = chosen.predict(margins) - label;
      rows++;
      pool(label, 0, w);
      right += error == 0 ? w : 0;
      squaredError += w * error * error;
      absoluteError += w * Math.abs(error);
      if (link == Link.LOGIT) {
        loss -= w * chosen.logProbabilities(margins)[(int) label];
      } else if (scalar instanceof Kinked kinked) {
        loss += w * kinked.exactValue(margins[0], label);
      } else if (scalar != null) {
        loss += w * scalar.value(margins[0], label);
      }
      if (scalar instanceof NegativeBinomial counts) {
        leastLoss += w * counts.leastLogLoss(label);
      }
      if (link.classifies() && margins.length == 1) {
        auc.add(margins[0], label == 1, w);
      }
    }

    void merge(Sums other) {
      auc.merge(other.auc);
      rows += other.rows;
      pool(other.labelMean, other.labelSpread, other.weight);
      loss += other.loss;
      leastLoss += other.leastLoss;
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

    Map<Measure, Double> values(TrainedModel model) {
      Map<Measure, Double> values = new LinkedHashMap<>();
      model.loss().type().measures().forEach(measure -> values.put(measure, value(measure)));
      if (model.coefficients().outputs() > 1) {
        values.remove(Measure.AUC);
      }
      return values;
    }

    private double value(Measure measure) {
      return switch (measure) {
        case LOG_LOSS -> (loss + leastLoss) / weight;
        case MEAN_LOSS, PINBALL_LOSS -> loss / weight;
        case DEVIANCE -> 2 * loss / weight;
        case RMSE -> Math.sqrt(squaredError / weight);
        case MAE -> absoluteError / weight;
        case R2 -> labelSpread > 0 ? 1 - squaredError / labelSpread : Double.NaN;
        case AUC -> auc.value();
        case ACCURACY -> right / weight;
      };
    }
  }
}
