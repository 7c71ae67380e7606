package rpdg.cli;

import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import rpdg.cli.flags.Flags;
import rpdg.cli.flags.JobFlags;
import rpdg.job.Places;
import rpdg.job.input.SparkHandle;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.StatusFile;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.spark.JobGroup;
import rpdg.spark.storage.Storage;

/** A command that runs on Spark. */
abstract class SparkCommand {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private final Host host;
  @Mixin private final CommandSpec flags;

  /** A command's work, which returns the exit code. */
  interface Errand {
    int run(SparkHandle spark, Console console);
  }

  SparkCommand(Host host) {
    this.host = host;
    flags = Flags.of(host);
  }

  /** Refuses what is wrong with the options alone, before Spark takes its time to start. */
  abstract Errand prepare(Options options);

  final void checkUsage() {
    jobFlags().settings();
    prepare(Flags.read(host, flags, false));
  }

  final int run(Sessions sessions, Console console) {
    sessions.configureLogs(jobFlags().verbose());
    String path = jobFlags().statusFile();
    if (path == null) {
      return start(sessions, console);
    }
    Storage storage = sessions.storage(jobFlags(), host.title());
    new Places(Flags.places(host, flags), storage).checkStatusFile();
    StatusFile status = StatusFile.claim(storage, path);
    int code;
    try {
      code = start(sessions, console);
    } catch (Exception | OutOfMemoryError e) {
      code = Failures.report(e, console);
    }
    status.write(host.title(), code, console.error());
    return code;
  }

  private int start(Sessions sessions, Console console) {
    return carryOut(Flags.read(host, flags, false), jobFlags(), sessions, console);
  }

  /** Starts Spark and runs the errand. A command that can do without Spark overrides this. */
  int carryOut(Options options, JobFlags job, Sessions sessions, Console console) {
    Errand errand = prepare(options);
    console.status("Starting Spark");
    boolean catalog =
        Stream.of(InputEntries.TABLE, InputEntries.SQL, CommandEntries.OUTPUT_TABLE)
            .anyMatch(options::has);
    SparkHandle spark = sessions.get(job, host.title(), catalog);
    console.secrets().learn(spark.context().getConf());
    try (JobGroup unused = JobGroup.enter(spark.context().sc(), JobGroup.newId(), host.title())) {
      new Places(options, spark.storage()).check(spark);
      return errand.run(spark, console);
    } finally {
      spark.release();
    }
  }

  private JobFlags jobFlags() {
    return new JobFlags(Flags.read(host, flags, true));
  }

  /** Checks that the folder of --output can be written. */
  final OutputFolder claim(Storage storage, String output, Options options) {
    return OutputFolder.claim(storage, output, host.title(), options.get(CommandEntries.OVERWRITE));
  }
}
