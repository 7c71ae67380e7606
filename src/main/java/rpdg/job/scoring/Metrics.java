package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import rpdg.job.Json;
import rpdg.job.Parcel;
import rpdg.job.Rounds;
import rpdg.job.features.PreparedData;
import rpdg.ml.fit.Losses;
import rpdg.problem.loss.Kinked;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Tweedie;

/**
 * How well a model predicts some rows, by the measures that suit its loss. All are weighted means,
 * and one that is not defined, such as the AUC of one class, is NaN.
 *
 * @param values by name; the first is the {@link #error}
 */
public record Metrics(long rows, Map<String, Double> values) {

  /** Measures in one pass over a frame with the columns of {@link PreparedData#frame}. */
  public static Metrics of(TrainedModel model, Dataset<Row> frame) {
    Broadcast<Parcel<TrainedModel>> shared = Parcel.broadcast(frame.sparkSession(), model);
    try {
      JavaRDD<Parcel<Sums>> parts =
          frame
              .select(
                  PreparedData.FEATURES,
                  PreparedData.LABEL,
                  PreparedData.WEIGHT,
                  PreparedData.OFFSET)
              .toJavaRDD()
              .mapPartitions(
                  rows -> List.of(new Parcel<>(Sums.of(shared.value().shared(), rows))).iterator());
      Sums all = new Sums();
      Rounds.collect(parts, all::merge, () -> false);
      return new Metrics(all.rows, all.values(model));
    } finally {
      shared.destroy();
    }
  }

  /** The name of the measure nearest to the model's loss, for which less is better. */
  public String errorName() {
    return values.keySet().iterator().next();
  }

  public double error() {
    return Objects.requireNonNull(values.get(errorName()));
  }

  /** The rows and the values, with null for NaN. */
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("rows", rows);
    values.forEach((name, value) -> json.put(name, Json.finite(value)));
    return json;
  }

  /** A measure's name for people. */
  public static String title(String name) {
    return switch (name) {
      case "logLoss" -> "Log loss";
      case "meanLoss" -> "Mean loss";
      case "pinballLoss" -> "Pinball loss";
      case "deviance" -> "Mean deviance";
      case "accuracy" -> "Accuracy";
      case "r2" -> "R squared";
      default -> name.toUpperCase(Locale.ROOT);
    };
  }

  /** The loss of one margin, for the losses that have a measure of their own. */
  private static @Nullable Loss scalarLoss(LossChoice loss) {
    if (Losses.classificationNames().contains(loss.name())) {
      return Losses.classification(loss.name());
    } else if (Losses.regressionNames().contains(loss.name())) {
      return Losses.regression(loss.name(), loss.quantile());
    }
    return Double.isNaN(loss.logLinkPower()) ? null : new Tweedie(loss.logLinkPower());
  }

  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    private final Auc auc = new Auc();
    private long rows;
    private double weight;
    private double loss;
    private double right;
    private double squaredError;
    private double absoluteError;
    private double labelMean;
    private double labelSpread;

    static Sums of(TrainedModel model, Iterator<Row> rows) {
      Sums sums = new Sums();
      Loss scalar = scalarLoss(model.loss());
      while (rows.hasNext()) {
        Row row = rows.next();
        double[] margins = model.margins(row.getAs(0), row.getDouble(3));
        sums.add(model, scalar, margins, row.getDouble(1), row.getDouble(2));
      }
      return sums;
    }

    private void add(
        TrainedModel model, @Nullable Loss scalar, double[] margins, double label, double w) {
      double error = model.prediction(margins) - label;
      rows++;
      pool(label, 0, w);
      right += error == 0 ? w : 0;
      squaredError += w * error * error;
      absoluteError += w * Math.abs(error);
      if (scalar instanceof Kinked kinked) {
        loss += w * kinked.exactValue(margins[0], label);
      } else if (scalar != null) {
        loss += w * scalar.value(margins[0], label);
      } else if (model.loss().givesProbabilities()) {
        loss -= w * model.logProbabilities(margins)[(int) label];
      }
      if (model.classifies() && margins.length == 1) {
        auc.add(margins[0], label == 1, w);
      }
    }

    void merge(Sums other) {
      auc.merge(other.auc);
      rows += other.rows;
      pool(other.labelMean, other.labelSpread, other.weight);
      loss += other.loss;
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

    Map<String, Double> values(TrainedModel model) {
      Map<String, Double> values = new LinkedHashMap<>();
      LossChoice choice = model.loss();
      if (choice.givesProbabilities()) {
        values.put("logLoss", loss / weight);
      } else if (!Double.isNaN(choice.logLinkPower())) {
        values.put("deviance", 2 * loss / weight);
      } else if (scalarLoss(choice) != null) {
        values.put(choice.name().equals("quantile") ? "pinballLoss" : "meanLoss", loss / weight);
      } else if (choice.name().equals("huber")) {
        values.put("mae", absoluteError / weight);
      }
      if (!model.classifies()) {
        values.put("rmse", Math.sqrt(squaredError / weight));
        values.put("mae", absoluteError / weight);
        values.put("r2", labelSpread > 0 ? 1 - squaredError / labelSpread : Double.NaN);
        return values;
      }
      if (model.coefficients().outputs() == 1) {
        values.put("auc", auc.value());
      }
      values.put("accuracy", right / weight);
      return values;
    }
  }
}
