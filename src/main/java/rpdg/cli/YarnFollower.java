package rpdg.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs a submission to YARN in cluster mode, and ends as the job did. The job has put its exit code
 * and its error into the application's diagnostics, which spark-submit prints.
 */
final class YarnFollower {
  private static final Pattern ENDING =
      Pattern.compile(ClusterMode.ENDING + "(\\d)\\. ?(.*)", Pattern.DOTALL);

  private YarnFollower() {}

  public static void main(String[] command) throws IOException, InterruptedException {
    Process submitter = new ProcessBuilder(command).redirectErrorStream(true).start();
    Runtime.getRuntime().addShutdownHook(new Thread(submitter::destroy));
    // This encoding passes every byte on as it is.
    PrintStream err = new PrintStream(System.err, true, StandardCharsets.ISO_8859_1);
    BufferedReader log = submitter.inputReader(StandardCharsets.ISO_8859_1);
    int code = SparkCommand.FAILED;
    String error = "";
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      Matcher ending = ENDING.matcher(line);
      if (ending.find()) {
        code = Integer.parseInt(ending.group(1));
        error = ending.group(2);
      } else if (code == SparkCommand.FAILED || !line.startsWith("\t")) {
        // After any other ending, Spark's stack trace explains nothing.
        err.println(line);
      }
    }
    if (submitter.waitFor() != 0) {
      error.lines().forEach(err::println);
      System.exit(code);
    }
  }
}
