package rpdg.job;

import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Holdout;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputOptions;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.spark.Observation;

/**
 * Rows that no fit of this run sees.
 *
 * @param rows under this run's preparation
 * @param training the rows of the input that are left to fit
 * @param reader gives the same rows under another model's preparation
 * @param own the input of the rows, if it is not the training input
 */
record Validation(
    JavaRDD<Observation> rows,
    JavaRDD<Observation> training,
    Function<Preparation, JavaRDD<Observation>> reader,
    @Nullable PreparedData own) {

  /** Checks the rows before any fit. Null if the options ask for none. */
  static @Nullable Validation of(
      TrainingOptions options, PreparedData input, long seed, RunLog log) {
    FitRequest fit = options.fit();
    InputOptions reading = fit.inputOptions().forPath();
    boolean skip = fit.roles().skipUnlabelled();
    String path = options.validation();
    if (path != null) {
      PreparedData data =
          PreparedData.forEvaluation(input.spark(), path, reading, input.preparation(), skip);
      data.summary().allWarnings().forEach(warning -> log.warn("Validation rows: " + warning));
      return new Validation(
          data.rows(), input.rows(), other -> data.under(other, path, reading, skip).rows(), data);
    }
    double fraction = options.validationFraction();
    if (fraction == 0) {
      return null;
    }
    Holdout holdout = Holdout.of(input, fraction, seed);
    JavaRDD<Observation> rows = holdout.validation(input);
    JavaRDD<Observation> training = holdout.training(input);
    if (isEmpty(rows) || isEmpty(training)) {
      throw new BadInputException(
          "%s has too few rows to set %s of them aside. Change --validation-fraction, or give"
                  .formatted(fit.input(), fraction)
              + " --validation.");
    }
    return new Validation(
        rows,
        training,
        other -> holdout.validation(input.under(other, fit.input(), reading, skip)),
        null);
  }

  /** Sends the driver no row, as one may be wide. */
  private static boolean isEmpty(JavaRDD<Observation> rows) {
    return rows.map(row -> true).isEmpty();
  }

  /** Measures this run's models, on one read of the rows. */
  List<Metrics> measure(List<TrainedModel> models) {
    if (models.size() == 1) {
      return List.of(Metrics.of(models.get(0), rows));
    }
    rows.persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return models.stream().map(model -> Metrics.of(model, rows)).toList();
    } finally {
      rows.unpersist(false);
    }
  }

  /** Measures a model of an earlier run. Refuses rows that it cannot score. */
  Metrics measureEarlier(TrainedModel model) {
    return Metrics.of(model, reader.apply(model.preparation()));
  }

  void release() {
    if (own != null) {
      own.close();
    }
  }
}
