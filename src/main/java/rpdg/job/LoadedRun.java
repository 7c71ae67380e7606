package rpdg.job;

import java.util.List;
import java.util.function.BiFunction;
import rpdg.job.auto.Decision;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;

/** A run's input, prepared under its final options. The last choices of --auto need such rows. */
record LoadedRun(TrainingOptions options, PreparedData data) {

  /** The caller closes the data. */
  static LoadedRun of(SparkHandle spark, RunLog log, TrainingOptions given) {
    long start = System.nanoTime();
    return new LoadedRun(given, given.fit().load(spark))
        .then((options, data) -> withTime(options, data, log))
        .then((options, data) -> FoundTerms.added(options, data, log, start));
  }

  /** Prepares the input again if a step changes the options. */
  @SuppressWarnings("ReferenceEquality")
  private LoadedRun then(BiFunction<TrainingOptions, PreparedData, TrainingOptions> step) {
    TrainingOptions next = null;
    try {
      next = step.apply(options, data);
    } finally {
      if (next != options) {
        data.close();
      }
    }
    return next == options ? this : new LoadedRun(next, next.fit().load(data.spark()));
  }

  private static TrainingOptions withTime(TrainingOptions given, PreparedData data, RunLog log) {
    if (!given.timeIsOpen()) {
      return given;
    }
    String reason = "the errors of rows that are near in time run together";
    return RunningErrors.along(given.fit(), data)
        .map(column -> given.with(List.of(new Decision("time-column", column, reason)), log))
        .orElse(given);
  }
}
