package rpdg.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;

/**
 * This build against an earlier release: {@code Release JAR [workloads]}. Each has a JVM of its
 * own, since Spark's tasks find classes by name. They take turns, so both meet the same drift.
 */
public final class Release {
  private static final int LEAST_PAIRS = 3;

  /** More pairs of fits are timed until they have taken this long. */
  private static final double SECONDS = 8;

  private Release() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 0 || !Files.isRegularFile(Path.of(arguments[0]))) {
      throw new IllegalArgumentException("The first argument must be an earlier release's jar");
    }
    List<String> words = List.of(arguments).subList(1, arguments.length);
    List<Workload> workloads = words.isEmpty() ? Workloads.CORE : Workloads.select(words);
    // submit/bench puts this build's classes first.
    String[] path = System.getProperty("java.class.path").split(File.pathSeparator, 2);
    try (ChildProcess before = start(arguments[0], path[1]);
        ChildProcess now = start(path[0], path[1])) {
      Harness.printHeader(
          "Workload",
          "Before, s (passes)",
          "Now, s (passes)",
          "Now / before",
          "Middle half",
          "Pairs");
      Harness.byData(workloads).stream()
          .flatMap(List::stream)
          .forEach(w -> compare(w, before, now));
    }
  }

  private static ChildProcess start(String release, String libraries) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    String heap = System.getProperty("rpdg.heap");
    command.addAll(List.of("-Xms" + heap, "-Xmx" + heap));
    command.addAll(List.of("-cp", release + File.pathSeparator + libraries, Side.class.getName()));
    return new ChildProcess(new ProcessBuilder(command));
  }

  private static void compare(Workload workload, ChildProcess before, ChildProcess now) {
    List<ChildProcess> sides = List.of(before, now);
    List<List<Timed<JsonNode>>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    sides.forEach(side -> Harness.warmUp(1.5, () -> side.ask(workload)));
    double spent = 0;
    for (int pair = 0; pair < LEAST_PAIRS || spent < SECONDS; pair++) {
      for (int side : new int[] {pair % 2, 1 - pair % 2}) {
        JsonNode fit = sides.get(side).ask(workload);
        runs.get(side).add(new Timed<>(fit, fit.get("seconds").asDouble()));
        spent += fit.get("seconds").asDouble();
      }
    }
    int pairs = runs.get(0).size();
    double[] ratios =
        IntStream.range(0, pairs)
            .mapToDouble(i -> runs.get(1).get(i).seconds() / runs.get(0).get(i).seconds())
            .sorted()
            .toArray();
    Harness.printRow(
        workload.name(),
        cell(runs.get(0)),
        cell(runs.get(1)),
        (ratios[(pairs - 1) / 2] + ratios[pairs / 2]) / 2,
        Harness.figure(ratios[pairs / 4]) + " to " + Harness.figure(ratios[pairs - 1 - pairs / 4]),
        pairs);
  }

  private static String cell(List<Timed<JsonNode>> runs) {
    Timed<JsonNode> fit = Harness.middle(runs);
    return Harness.cost(
        fit.seconds(),
        fit.result().get("passes").asDouble(),
        fit.result().get("stopReason").asText());
  }

  /** Fits each workload that it is sent, by the public API of the release on its class path. */
  public static final class Side {
    private record Reply(double seconds, double passes, String stopReason) {}

    private final SparkSession spark = Harness.spark();
    private @Nullable Dataset<Row> data;
    private String loaded = "";

    private Side() {}

    public static void main(String[] none) throws IOException {
      PrintStream replies = System.out;
      System.setOut(System.err);
      BufferedReader requests =
          new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      Side side = new Side();
      WarmUp.run(side.spark, 20 * DataSets.SHARE, false);
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        Reply reply = side.fit(ChildProcess.JSON.readValue(line, Workload.class));
        replies.println(ChildProcess.JSON.writeValueAsString(reply));
      }
      side.spark.stop();
    }

    private Reply fit(Workload workload) {
      if (!loaded.equals(workload.data())) {
        spark.catalog().clearCache();
        data = workload.load(spark);
        loaded = workload.data();
        System.gc();
      }
      Timed<Model<?>> fit = Harness.once(() -> Fitters.fit(workload, data).get(0));
      FitSummary summary = FitSummary.of(fit.result());
      return new Reply(fit.seconds(), summary.passes(), summary.stopReason());
    }
  }
}
