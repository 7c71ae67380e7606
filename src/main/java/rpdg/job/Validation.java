package rpdg.job;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Holdout;
import rpdg.job.features.PreparedData;
import rpdg.job.features.Timeline;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.Observation;
import rpdg.terms.cell.Words;

/**
 * Rows that take no part in the fits among which a run chooses.
 *
 * @param training the rows of the input that are left to fit
 * @param own the input of the rows, if it is not the training input
 */
record Validation(
    JavaRDD<Observation> rows, JavaRDD<Observation> training, @Nullable PreparedData own) {

  /** Checks the rows before any fit. Null if the options ask for none. */
  static @Nullable Validation of(
      TrainingOptions options, PreparedData input, long seed, RunLog log) {

    String path = options.values().given(RunEntries.VALIDATION);
    if (path != null) {
      PreparedData data =
          PreparedData.forScoring(
              input.spark(), path, input.options().forPath(), input.preparation(), true);
      data.summary().warnings().forEach(warning -> log.warn("Validation rows: " + warning));
      data.summary().notes().forEach(note -> log.note("Validation rows: " + note));
      return new Validation(data.rows(), input.rows(), data);
    }
    double fraction = options.validationFraction();
    if (fraction == 0) {
      return null;
    }
    String time = options.values().given(RunEntries.TIME_COLUMN);
    if (time != null) {
      double cut = timeline(input.rows(), input, time, seed).cut(1 - fraction);
      return new Validation(
          input.rows().filter(row -> Timeline.time(row) >= cut),
          input.rows().filter(row -> Timeline.time(row) < cut),
          null);
    }
    Holdout holdout = Holdout.of(input, fraction, seed);
    JavaRDD<Observation> rows = holdout.validation(input);
    JavaRDD<Observation> training = holdout.training(input);
    if (isEmpty(rows) || isEmpty(training)) {
      throw new BadInputException(
          "%s has too few rows to set %s of them aside. Change --validation-fraction, or give"
                  .formatted(input.input(), fraction)
              + " --validation.");
    }
    return new Validation(rows, training, null);
  }

  /** Refuses rows that are all of one time. */
  static Timeline timeline(
      JavaRDD<Observation> rows, PreparedData input, String column, long seed) {
    Timeline timeline = new Timeline(rows, input.summary().rows(), seed);
    if (!timeline.varies()) {
      throw new BadInputException(
          "The --time-column %s has too few different times to learn from earlier rows and predict later ones."
              .formatted(Words.quote(column)));
    }
    return timeline;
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

  void release() {
    if (own != null) {
      own.close();
    }
  }
}
