package rpdg.cli;

import java.lang.ref.Reference;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import rpdg.cli.flags.FitFlags;
import rpdg.cli.flags.RunFlags;
import rpdg.io.model.Metrics;
import rpdg.io.model.TrainedModel;
import rpdg.io.prepare.Holdout;
import rpdg.io.prepare.Preparation;
import rpdg.io.prepare.PreparedData;
import rpdg.problem.BadInputException;

/**
 * Rows that no fit of this run sees.
 *
 * @param own their input, under this run's preparation
 * @param reader opens the same input under another model's preparation
 * @param selection takes the rows from that input
 */
record Validation(
    PreparedData own,
    Function<Preparation, PreparedData> reader,
    Function<PreparedData, Dataset<Row>> selection) {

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
          new Validation(data, other -> open(spark, fit, path, other), PreparedData::frame));
    }
    double fraction = flags.validation().fraction().orElse(defaultFraction);
    if (fraction == 0) {
      return Optional.empty();
    }
    String input = fit.input().path();
    Holdout holdout = Holdout.of(training.data(), fraction, fit.solver().seed());
    Dataset<Row> rows = holdout.validation(training.data());
    if (rows.javaRDD().isEmpty() || holdout.training(training.data()).javaRDD().isEmpty()) {
      throw new BadInputException(
          "%s has too few rows to set %s of them aside. Change --validation-fraction, or give"
                  .formatted(input, fraction)
              + " --validation.");
    }
    training.setAside(holdout);
    Function<Preparation, PreparedData> again = other -> open(spark, fit, input, other);
    return Optional.of(new Validation(training.data(), again, holdout::validation));
  }

  /** Measures this run's models, on one read of the rows. */
  List<Metrics> measure(List<TrainedModel> models) {
    return measure(own, models);
  }

  private List<Metrics> measure(PreparedData data, List<TrainedModel> models) {
    Dataset<Row> rows = selection.apply(data);
    if (models.size() > 1) {
      rows.persist(StorageLevel.MEMORY_AND_DISK());
    }
    try {
      return models.stream().map(model -> Metrics.of(model, rows)).toList();
    } finally {
      rows.unpersist(false);
      // Spark drops the broadcasts that the rows need once their table is garbage.
      Reference.reachabilityFence(data);
    }
  }

  /** Measures a model of an earlier run. Refuses rows that it cannot score. */
  Metrics measureEarlier(TrainedModel model) {
    return measure(reader.apply(model.preparation()), List.of(model)).get(0);
  }

  private static PreparedData open(
      SparkSession spark, FitFlags fit, String path, Preparation preparation) {
    return PreparedData.forEvaluation(
        spark, path, fit.input().options(), preparation, fit.columns().roles().skipUnlabelled());
  }
}
