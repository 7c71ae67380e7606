package rpdg.cli;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.deploy.SparkSubmit;

/**
 * Stands in for spark-submit where there is none: {@code ARGUMENTS OF SPARK-SUBMIT -- ARGUMENTS OF
 * THE JOB}. It answers a call for help or a usage error before Spark is loaded.
 */
final class Launch {
  private Launch() {}

  public static void main(String[] args) {
    List<String> all = List.of(args);
    List<String> submit = all.subList(0, all.indexOf("--"));
    List<String> job = all.subList(submit.size() + 1, args.length);
    if (!ClassArchive.isRehearsal(job)) {
      Main.answerWithoutSpark(Console.standard(), job).ifPresent(System::exit);
    }
    SparkSubmit.main(Stream.concat(submit.stream(), job.stream()).toArray(String[]::new));
  }
}
