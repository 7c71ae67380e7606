package rpdg.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.spark.deploy.SparkSubmit;

/**
 * The launcher's entry point: {@code [ARGUMENTS OF SPARK-SUBMIT] -- ARGUMENTS OF THE JOB}. It
 * answers a call for help or a usage error before Spark is loaded, and submits any other command.
 */
final class Launch {
  /** Without arguments for spark-submit, this exit code leaves the submission to the launcher. */
  private static final int NEEDS_SPARK = 75;

  private Launch() {}

  /** Tells a launcher that has asked, and that cannot see the exit code of what took its place. */
  static void reportSuccess() {
    String file = System.getenv("RPDG_SUCCESS_FILE");
    try {
      if (file != null && !file.isEmpty()) {
        Files.createFile(Path.of(file));
      }
    } catch (IOException | InvalidPathException e) {
      // The launcher then makes no archive of classes, which costs only time.
    }
  }

  public static void main(String[] args) {
    List<String> all = List.of(args);
    List<String> submit = all.subList(0, all.indexOf("--"));
    List<String> job = all.subList(submit.size() + 1, args.length);
    OptionalInt code = Main.answerWithoutSpark(Console.standard(), job);
    if (code.isPresent() || submit.isEmpty()) {
      System.exit(code.orElse(NEEDS_SPARK));
    }
    SparkSubmit.main(Stream.concat(submit.stream(), job.stream()).toArray(String[]::new));
  }
}
