package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.release.Fixtures.RELEASE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.cli.Cli;

/** Fits that releases stopped midway. The optima are from tests-data/small_optima.py. */
class StoredCheckpointTest {
  private static final Path STORED = RELEASE.resolve("checkpoints");

  /** How far the optima below may be from the true ones. */
  private static final double REFERENCE_ERROR = 1e-9;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "lasso,            1e-9, 0.4356609185",
    "multinomial,      1e-9, 0.8475278955",
    "hinge,            1e-4, 0.3750784645",
    "quantile,         1e-4, 0.3758775356",
    "huber,            1e-9, 1.2856301773",
    "squared,          1e-9, 1.2920648493",
    "poisson,          1e-9, 0.5354518830",
    "bounds,           1e-9, 0.5145532093",
    "no-intercept,     1e-9, 0.3632623947",
    "far-column,       1e-9, 0.4435624603",
    "path,             1e-9, 0.3717604422",
    "warm-start,       1e-9, 0.5844857471",
    "paper-pdg,        1e-9, 0.4240633020"
  })
  void resumesToTheOptimum(String name, double tolerance, double optimum) throws IOException {
    Path checkpoint = Fixtures.copy(STORED.resolve(name), folder);
    if (name.equals("warm-start")) {
      moveWarmStartHere(checkpoint.resolve("fit-0000-stage-000001.ckpt"));
    }

    Cli run = train(name, checkpoint, "").succeeded();

    assertThat(run.err()).contains("continues from its coefficients").doesNotContain("damaged");
    JsonNode summary = Cli.summary(output());
    // A path's summary is that of its last fit, which had not begun.
    assertThat(summary.get("resumed").asBoolean() || name.equals("path")).isTrue();
    assertThat(summary.get("objective").asDouble())
        .isCloseTo(optimum, within(tolerance * optimum + REFERENCE_ERROR));
    if (!Set.of("path", "hinge", "quantile").contains(name)) {
      assertStartsWhereItStopped(name);
    }
  }

  /** Each group is one feature, and the folds choose 0.01, so those two are the lasso too. */
  @ParameterizedTest
  @CsvSource({
    "lasso,       1e-9, 0.4356609185",
    "group-lasso, 1e-9, 0.4356609185",
    "folds,       1e-9, 0.4356609185",
    "multinomial, 1e-9, 0.8475278955",
    "hinge,       1e-4, 0.3750784645",
    "paper-pdg,   1e-9, 0.4240633020"
  })
  void formatTwoResumesToTheOptimum(String name, double tolerance, double optimum)
      throws IOException {
    Path checkpoint = Fixtures.copy(Fixtures.RELEASE_1_1.resolve("checkpoints/" + name), folder);
    Path conf = checkpoint.resolve("fit.conf");

    Cli run = Cli.run("train", "--config", conf, "--checkpoint", checkpoint, "--output", output());

    assertThat(run.succeeded().err()).doesNotContain("damaged");
    JsonNode summary = Cli.summary(output());
    assertThat(summary.get("resumed").asBoolean()).isTrue();
    assertThat(summary.get("objective").asDouble())
        .isCloseTo(optimum, within(tolerance * optimum + REFERENCE_ERROR));
  }

  /** The slopes of the panels are lme4's and fixest's. */
  @ParameterizedTest
  @CsvSource({
    "lasso,    1e-8, objective, 0.4356609185",
    "random,   1e-4, capital,   0.3108800333",
    "absorbed, 1e-6, capital,   0.0001116417527"
  })
  void releaseTwoResumesToTheOptimum(String name, double tolerance, String key, double expected)
      throws IOException {
    Path checkpoint = Fixtures.copy(Fixtures.RELEASE_2.resolve("checkpoints/" + name), folder);
    Path conf = checkpoint.resolve("fit.conf");
    Cli.run("train", "--config", conf, "--checkpoint", checkpoint, "--output", output())
        .succeeded();
    JsonNode summary = Cli.summary(output());
    assertThat(summary.get("resumed").asBoolean()).isTrue();
    double found =
        summary.has(key) ? summary.get(key).asDouble() : Cli.coefficients(output()).get(key);
    assertThat(found).isCloseTo(expected, within(tolerance * expected));
  }

  /** Release 1.1.0 gave a missing age the mean, and no feature of its own. */
  @Test
  void aTableWithGapsResumes() throws IOException {
    Path checkpoint = Fixtures.copy(Path.of("tests-data/format-2/gaps"), folder);

    Cli.run(
            "train",
            "--input tests-data/churn.csv --label churned --ignore customer_id",
            "--reg-param 0.01 --checkpoint",
            checkpoint,
            "--output",
            output())
        .succeeded();

    assertThat(Cli.summary(output()).get("resumed").asBoolean()).isTrue();
    assertThat(Cli.coefficients(output())).containsKey("age").doesNotContainKey("age=(missing)");
  }

  /** No pupil of the last form is a slow learner. Every other cell is fitted by its mean. */
  @Test
  void anInteractionWithAnEmptyCellResumes() throws IOException {
    Path checkpoint = Fixtures.copy(Path.of("tests-data/format-2/empty-cell"), folder);
    Map<String, List<Double>> cells = new HashMap<>();
    for (Map<String, String> row : Cli.table(Path.of("tests-data/quine.csv"))) {
      cells
          .computeIfAbsent(row.get("Age") + row.get("Lrn"), cell -> new ArrayList<>())
          .add(Double.valueOf(row.get("Days")));
    }
    double halfDeviance = 0;
    for (List<Double> days : cells.values()) {
      double mean = days.stream().mapToDouble(y -> y).average().orElseThrow();
      halfDeviance += days.stream().mapToDouble(y -> y == 0 ? 0 : y * Math.log(y / mean)).sum();
    }

    Cli.run(
            "train",
            "--input tests-data/quine.csv --label Days --loss poisson --features Age,Lrn",
            "--interaction Age:Lrn --checkpoint",
            checkpoint,
            "--output",
            output())
        .succeeded();

    JsonNode summary = Cli.summary(output());
    assertThat(summary.get("resumed").asBoolean()).isTrue();
    assertThat(summary.get("objective").asDouble()).isCloseTo(halfDeviance / 146, within(1e-5));
  }

  /**
   * The first line that the new run adds to the trace is at a point that the old run had reached.
   */
  private void assertStartsWhereItStopped(String name) throws IOException {
    List<Map<String, String>> before = Cli.table(STORED.resolve(name).resolve("trace.csv"));
    Map<String, String> first =
        Cli.table(output().resolve("trace.csv")).stream()
            .filter(
                line ->
                    before.stream()
                        .noneMatch(old -> old.get("seconds").equals(line.get("seconds"))))
            .findFirst()
            .orElseThrow();
    double reached = Double.parseDouble(before.get(before.size() - 1).get("objective"));
    assertThat(Double.valueOf(first.get("objective"))).isCloseTo(reached, within(1e-10));
  }

  /** RPDG as printed needs thousands of passes for these fits' tolerance, so it gets only 250. */
  @ParameterizedTest
  @ValueSource(strings = {"paper-rpdg", "paper-rpdg-early"})
  void resumesTowardsTheOptimum(String name) throws IOException {
    double optimum = 0.5733724488;
    Path checkpoint = Fixtures.copy(STORED.resolve(name), folder);

    Cli run = train(name, checkpoint, " --max-passes 250").endedWith(3);

    assertThat(run.err()).contains("continues from its coefficients");
    assertStartsWhereItStopped(name);
    // The checkpoints are 3e-3 and 0.2 of the optimum above it.
    assertThat(Cli.summary(output()).get("objective").asDouble())
        .isBetween(optimum - REFERENCE_ERROR, optimum * (1 + 1e-3));
  }

  /** These fits' traces do not show where they start, so they are given no passes to move on. */
  @ParameterizedTest
  @CsvSource({"hinge, /objective", "quantile, /objective", "path, /path/1/objective"})
  void keepsWhatItHadGained(String name, String key) throws IOException {
    Path checkpoint = Fixtures.copy(STORED.resolve(name), folder);
    List<Map<String, String>> before = Cli.table(checkpoint.resolve("trace.csv"));
    double reached = Double.parseDouble(before.get(before.size() - 1).get("objective"));

    train(name, checkpoint, " --max-passes 1").endedWith(3);

    assertThat(Cli.summary(output()).requiredAt(key).asDouble()).isCloseTo(reached, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    "lasso,      --reg-param 0.02",
    "quantile,   --quantile 0.7",
    "huber,      --epsilon 1.5",
    "poisson,    --weight far",
    "squared,    --label count",
    "bounds,     --upper-bound a=0.5"
  })
  void isRefusedForAnotherFit(String name, String change) throws IOException {
    Path checkpoint = Fixtures.copy(STORED.resolve(name), folder);

    assertThat(train(name, checkpoint, " " + change).endedWith(2).err()).contains("of another fit");
  }

  private Path output() {
    return folder.resolve("out");
  }

  private Cli train(String name, Path checkpoint, String more) {
    String options = "--config " + STORED.resolve(name).resolve("fit.conf") + more;
    return Cli.run("train", options, "--checkpoint", checkpoint, "--output", output());
  }

  /** A checkpoint names its warm start by its absolute path, which must be this checkout's. */
  private static void moveWarmStartHere(Path file) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file)));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(in.readNBytes("RPDGCKPT".length() + Integer.BYTES));
    int pairs = in.readInt();
    out.writeInt(pairs);
    for (int i = 0; i < 2 * pairs; i++) {
      out.writeUTF(in.readUTF().replace("/tmp/rpdg-fixtures", System.getProperty("user.dir")));
    }
    out.write(in.readNBytes(in.available() - Integer.BYTES));
    CRC32C sum = new CRC32C();
    sum.update(bytes.toByteArray());
    out.writeInt((int) sum.getValue());
    Files.write(file, bytes.toByteArray());
  }
}
