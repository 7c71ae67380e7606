package rpdg.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;

/**
 * {@code rpdg train} against {@link MllibProgram}, each from the start of its process to its exit:
 * {@code WholeJob [ROWS[.parquet] ...]}. They take turns, so both meet the same drift.
 */
public final class WholeJob {
  private static final List<String> SIZES = List.of("400", "50000", "5000000", "1000000.parquet");
  private static final double TARGET = 0.25;
  private static final String REG_PARAM = "0.001";
  private static final String HEAP = System.getProperty("rpdg.heap", "12g");
  private static final Path FOLDER = Path.of("target", "bench", "whole-job").toAbsolutePath();
  private static final Path OUTPUT = FOLDER.resolve("output");
  private static final Pattern AUC = Pattern.compile("AUC (0\\.\\d+)");

  /** Up to three pairs are timed, and no further one once they have taken this long. */
  private static final double SECONDS = 50;

  private record Ended(double seconds, String printed) {
    double auc() {
      Matcher auc = AUC.matcher(printed);
      if (!auc.find()) {
        throw new IllegalStateException("No AUC in: " + printed);
      }
      return Double.parseDouble(auc.group(1));
    }
  }

  private WholeJob() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    FileUtils.deleteDirectory(FOLDER.toFile());
    Files.createDirectories(FOLDER);
    // This also builds the jar, if need be.
    run(rpdg("classpath"), 0);
    print("Archiving the classes: %.1f s", run(rpdg("archive-classes"), 0).seconds);
    print("--help: %.2f s", medianOfThree(rpdg("train", "--help"), 0));
    List<String> mistake = List.of("train", "--input", "a", "--output", "b", "--tol", "-1");
    print("A usage error: %.2f s%n", medianOfThree(rpdg(mistake.toArray(String[]::new)), 2));
    print(
        "| Rows | MLlib, s | train, s | Ratio | Target | Without the archive, s | Pairs | AUCs |");
    print("|" + " --- |".repeat(8));
    for (String rows : arguments.length == 0 ? SIZES : List.of(arguments)) {
      compare(rows);
    }
  }

  private static void compare(String size) throws IOException, InterruptedException {
    int rows = Integer.parseInt(size.replace(".parquet", ""));
    boolean parquet = size.endsWith(".parquet");
    Path table = FOLDER.resolve(parquet ? "accounts.parquet" : "customers.csv");
    if (parquet) {
      AccountTable.write(table, rows);
    } else {
      CustomerTable.write(table, rows);
    }
    ProcessBuilder unarchived = train(table);
    unarchived.environment().put("RPDG_CLASS_ARCHIVE", "0");
    double first = run(unarchived, 0).seconds;
    List<Ended> ours = new ArrayList<>();
    List<Ended> theirs = new ArrayList<>();
    long start = System.nanoTime();
    do {
      ours.add(run(train(table), 0));
      theirs.add(run(mllib(table), 0));
    } while (ours.size() < 3 && secondsSince(start) < SECONDS);
    double ratio = median(ours) / median(theirs);
    print(
        "| %s | %.1f | %.1f | %.2f | %s | %.1f | %d | %.4f, %.4f |",
        size,
        median(theirs),
        median(ours),
        ratio,
        ratio <= TARGET ? "met" : "missed",
        first,
        ours.size(),
        theirs.get(0).auc(),
        ours.get(0).auc());
    FileUtils.forceDelete(table.toFile());
  }

  private static ProcessBuilder train(Path table) {
    return rpdg(
        "train",
        "--input=" + table,
        "--formula=churned ~ .",
        "--reg-param=" + REG_PARAM,
        "--driver-memory=" + HEAP,
        "--output=" + OUTPUT);
  }

  private static ProcessBuilder rpdg(String... arguments) {
    ProcessBuilder launcher = new ProcessBuilder("submit/rpdg");
    launcher.command().addAll(List.of(arguments));
    launcher.environment().put("XDG_CACHE_HOME", FOLDER.toString());
    launcher.environment().remove("SPARK_HOME");
    return launcher;
  }

  /** Through Spark's submit class, with Spark's own JVM flags, and with no log or web page. */
  private static ProcessBuilder mllib(Path table) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--") || flag.startsWith("-Dio.netty"))
        .forEach(command::add);
    command.addAll(List.of("-Xmx" + HEAP, "-Dlog4j2.configurationFile=conf/log4j2.properties"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of("org.apache.spark.deploy.SparkSubmit", "--master", "local[*]"));
    command.addAll(List.of("--conf", "spark.ui.enabled=false"));
    command.addAll(List.of("--class", MllibProgram.class.getName(), "spark-internal"));
    command.addAll(List.of(table.toString(), REG_PARAM, OUTPUT.toString()));
    return new ProcessBuilder(command);
  }

  private static Ended run(ProcessBuilder command, int expectedCode)
      throws IOException, InterruptedException {
    FileUtils.deleteDirectory(OUTPUT.toFile());
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != expectedCode) {
      throw new IllegalStateException("Exit code " + process.exitValue() + ": " + printed);
    }
    return new Ended(secondsSince(start), printed);
  }

  private static double medianOfThree(ProcessBuilder command, int code)
      throws IOException, InterruptedException {
    return median(List.of(run(command, code), run(command, code), run(command, code)));
  }

  private static double median(List<Ended> runs) {
    double[] seconds = runs.stream().mapToDouble(Ended::seconds).toArray();
    Arrays.sort(seconds);
    return (seconds[(seconds.length - 1) / 2] + seconds[seconds.length / 2]) / 2;
  }

  private static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
