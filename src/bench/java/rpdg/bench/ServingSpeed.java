package rpdg.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import rpdg.cli.Cli;
import rpdg.serving.Predictor;
import rpdg.testing.LocalSpark;

/**
 * The time in which a {@link Predictor} gives a probability for a row of 20 columns: 11 numbers, of
 * which two are splines, a date, and 8 columns of 5 to 500 levels, of which two are crossed.
 */
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@State(Scope.Thread)
public class ServingSpeed {
  private static final String MODEL = "rpdg.model";
  private static final int[] LEVELS = {5, 5, 10, 10, 20, 50, 100, 500};
  private static final int NUMBERS = 11;

  /** Whether numbers and dates come typed or as text, and whether each row has a new level. */
  @Param({"typed", "text", "unseen"})
  public String cells;

  private Predictor model;
  private List<Map<String, Object>> rows;
  private int next;

  public static void main(String[] none) throws IOException, RunnerException {
    Path folder = Files.createTempDirectory("rpdg-serving");
    try {
      train(folder);
      new Runner(
              new OptionsBuilder()
                  .include(ServingSpeed.class.getName())
                  .jvmArgs("-D" + MODEL + "=" + folder.resolve("model"))
                  .build())
          .run();
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private static void train(Path folder) throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of(String.join(",", draw(random).keySet()) + ",y"));
    for (int row = 0; row < 10_000; row++) {
      lines.add(
          draw(random).values().stream()
              .map(Object::toString)
              .collect(Collectors.joining(",", "", "," + random.nextInt(2))));
    }
    Cli.run(
            "train",
            "--label y --reg-param 0.01 --spline x0,x1 --interaction c0:c1 --input",
            Files.write(folder.resolve("rows.csv"), lines),
            "--output",
            folder.resolve("model"))
        .succeeded();
    LocalSpark.session().stop();
  }

  private static Map<String, Object> draw(Random random) {
    Map<String, Object> row = new LinkedHashMap<>();
    for (int at = 0; at < NUMBERS; at++) {
      row.put("x" + at, Math.rint(1e4 * random.nextGaussian()) / 100);
    }
    row.put("day", LocalDate.of(2020, 1, 1).plusDays(random.nextInt(2000)));
    for (int at = 0; at < LEVELS.length; at++) {
      row.put("c" + at, "level" + random.nextInt(LEVELS[at]));
    }
    return row;
  }

  @Setup
  public void load() {
    model = Predictor.load(Path.of(System.getProperty(MODEL)));
    Random random = new Random(2);
    rows = Stream.generate(() -> draw(random)).limit(1024).toList();
    for (Map<String, Object> row : rows) {
      if (cells.equals("text")) {
        row.replaceAll((column, cell) -> cell.toString());
      } else if (cells.equals("unseen")) {
        row.put("c7", "unseen");
      }
    }
  }

  @Benchmark
  public double probability() {
    next = (next + 1) % rows.size();
    return model.predict(rows.get(next)).probability("1");
  }
}
