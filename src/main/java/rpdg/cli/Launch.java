package rpdg.cli;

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
