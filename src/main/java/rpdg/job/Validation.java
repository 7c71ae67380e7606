package rpdg.job;

import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Holdout;
import rpdg.job.features.Preparation;
import rpdg.job.features.PreparedData;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;

/**
 * Rows that no fit of this run sees.
 *
 * @param rows under this run's preparation
 * @param training the rows of the input that are left to fit
 * @param reader gives the same rows under another model's preparation
 */
record Validation(
    Dataset<Row> rows, Dataset<Row> training, Function<Preparation, Dataset<Row>> reader) {

  /** Checks the rows before any fit. Null if the options ask for none. */
  static @Nullable Validation of(
      TrainingOptions options, PreparedData input, long seed, RunLog log) {
    SparkSession spark = input.frame().sparkSession();
    FitRequest fit = options.fit();
    String path = options.validation();
    if (path != null) {
      PreparedData data = open(spark, fit, path, input.preparation());
      data.summary().allWarnings().forEach(warning -> log.warn("Validation rows: " + warning));
      return new Validation(
          data.frame(), input.frame(), other -> open(spark, fit, path, other).frame());
    }
    double fraction = options.validationFraction();
    if (fraction == 0) {
      return null;
    }
    Holdout holdout = Holdout.of(input, fraction, seed);
    Dataset<Row> rows = holdout.validation(input);
    Dataset<Row> training = holdout.training(input);
    if (rows.javaRDD().isEmpty() || training.javaRDD().isEmpty()) {
      throw new BadInputException(
          "%s has too few rows to set %s of them aside. Change --validation-fraction, or give"
                  .formatted(fit.input(), fraction)
              + " --validation.");
    }
    return new Validation(
        rows, training, other -> holdout.validation(open(spark, fit, fit.input(), other)));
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

  private static PreparedData open(
      SparkSession spark, FitRequest fit, String path, Preparation preparation) {
    return PreparedData.forEvaluation(
        spark, path, fit.inputOptions(), preparation, fit.roles().skipUnlabelled());
  }
}
