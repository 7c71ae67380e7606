package rpdg.job;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.job.report.TrainResult;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.LoadedFiles;
import rpdg.job.store.LogEntry;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.Registry;
import rpdg.job.store.RunFiles;
import rpdg.job.store.ScoringFile;
import rpdg.job.store.TrainOutput;
import rpdg.ml.FitListener;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.InputEntries;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * A run of train or retrain that a program asks for, in its own session.
 *
 * @param files what the command would write
 * @param warnings those of this run, without secrets
 * @param entry what the registry records; null outside one, or if the fit did not converge
 */
public record LibraryRun(
    TrainedModel model, RunFiles files, List<String> warnings, @Nullable LogEntry entry) {

  /** What messages and summaries call the rows. */
  private static final String INPUT = "(DataFrame)";

  /**
   * Fits, and writes what the options ask for.
   *
   * @param data the rows, unless the options name an input
   * @param given as for {@link OptionReader#read}
   */
  public static LibraryRun of(
      Dataset<?> data, Host command, Map<String, ?> given, FitListener listener) {
    Options read = OptionReader.read(command, given);
    for (Option<?> option : CommandEntries.SPARK.options()) {
      if (read.has(option)) {
        throw new BadInputException(
            option.flag() + " is for the command line. A program sets up its own session.");
      }
    }
    boolean named =
        Stream.of(InputEntries.INPUT, InputEntries.TABLE, InputEntries.SQL).anyMatch(read::has);
    Options options = named ? read : read.with(InputEntries.INPUT, INPUT);
    TrainingOptions training = new TrainingOptions(command, options);
    RunLog log = new ListenerLog(listener, options, data.sparkSession().sparkContext().getConf());
    SparkHandle spark = SparkHandle.of(data.sparkSession());
    try {
      if (!named) {
        SparkSources.lend(spark, INPUT, data);
      }
      new Places(options, spark.storage()).check(spark);
      return command == Host.RETRAIN ? retrain(spark, log, training) : train(spark, log, training);
    } catch (Exception failure) {
      // Spark wraps what its tasks throw.
      BadInputException refusal = ExceptionUtils.throwableOfType(failure, BadInputException.class);
      if (refusal != null) {
        throw new BadInputException(log.hide(String.valueOf(refusal.getMessage())), failure);
      }
      throw failure;
    } finally {
      spark.release();
    }
  }

  private static LibraryRun train(SparkHandle spark, RunLog log, TrainingOptions options) {
    String output = options.values().given(CommandEntries.OUTPUT);
    boolean overwrite = options.values().get(CommandEntries.OVERWRITE);
    return fitted(
        output == null
            ? Training.fit(spark, log, options)
            : Training.run(
                spark,
                log,
                options,
                OutputFolder.claim(spark.storage(), output, "train", overwrite)),
        log,
        null);
  }

  /** A run that had ended before fits nothing, and has the registry's current model. */
  private static LibraryRun retrain(SparkHandle spark, RunLog log, TrainingOptions options) {
    Storage storage = spark.storage();
    String registry = options.values().get(CommandEntries.REGISTRY);
    Retraining.Conclusion end =
        new Retraining(Registry.claim(storage, registry), log, options).run(spark);
    if (end.written() != null) {
      return fitted(end.written().result(), log, end.entry());
    }
    Path current = Registry.folder(storage, registry);
    return new LibraryRun(
        ScoringFile.open(storage, current),
        LoadedFiles.read(storage, current),
        log.warnings(),
        end.entry());
  }

  private static LibraryRun fitted(TrainResult result, RunLog log, @Nullable LogEntry entry) {

    return new LibraryRun(result.model(), new TrainOutput(result), log.warnings(), entry);
  }
}
