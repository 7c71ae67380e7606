package rpdg.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import rpdg.cli.flags.FitFlags;
import rpdg.cli.flags.RunFlags;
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
 * @param reader gives the same rows under another model's preparation
 */
record Validation(Dataset<Row> rows, Function<Preparation, Dataset<Row>> reader) {

  /**
   * Checks the rows before any fit, and keeps a held-out share from the training.
   *
   * @param defaultFraction the share to set aside if the options name nothing; 0 for none
   */
  static Optional<Validation> of(
      SparkSession spark, Training training, RunFlags flags, double defaultFraction) {
    FitFlags fit = flags.fit();
    String path = flags.validation().path().orElse(null);
    if (path != null) {
      PreparedData data = open(spark, fit, path, training.data().preparation());
      data.facts().allWarnings().forEach(warning -> training.warn("Validation rows: " + warning));
      return Optional.of(
          new Validation(data.frame(), other -> open(spark, fit, path, other).frame()));
    }
    double fraction = flags.validation().fraction().orElse(defaultFraction);
    if (fraction == 0) {
      return Optional.empty();
    }
    Holdout holdout = Holdout.of(training.data(), fraction, fit.solver().seed());
    Dataset<Row> rows = holdout.validation(training.data());
    if (rows.javaRDD().isEmpty() || holdout.training(training.data()).javaRDD().isEmpty()) {
      throw new BadInputException(
          "%s has too few rows to set %s of them aside. Change --validation-fraction, or give"
                  .formatted(fit.input().path(), fraction)
              + " --validation.");
    }
    training.setAside(holdout);
    return Optional.of(
        new Validation(
            rows, other -> holdout.validation(open(spark, fit, fit.input().path(), other))));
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
      SparkSession spark, FitFlags fit, String path, Preparation preparation) {
    return PreparedData.forEvaluation(
        spark, path, fit.input().options(), preparation, fit.columns().roles().skipUnlabelled());
  }
}
