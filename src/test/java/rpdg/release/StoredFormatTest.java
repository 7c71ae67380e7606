package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;

/** The output, checkpoint and registry that came with release 1.0.0. See tests-data/README.md. */
class StoredFormatTest {
  private static final Path STORED = Path.of("tests-data/format-1");
  private static final String FIT = "--config " + STORED.resolve("sparse.conf");

  /** By SciPy's L-BFGS-B and by scikit-learn's newton-cg, which agree to 12 digits. */
  private static final double OPTIMUM = 0.463964048415;

  @TempDir Path folder;

  @Test
  void anOutputPredictsAsItsCoefficientsSay() throws IOException {
    Path input = folder.resolve("one.csv");
    Files.write(
        input,
        List.of("age,monthly_fee,plan,city,autopay,joined", "40,30,basic,Lyon,false,2021-06-01"));
    Path output = STORED.resolve("output");
    Cli.run("predict", "--model", output, "--input", input, "--output", folder.resolve("scored"))
        .succeeded();

    Map<String, Double> w = Cli.coefficients(output);
    double margin =
        w.get("(intercept)")
            + 40 * w.get("age")
            + 30 * w.get("monthly_fee")
            + w.get("plan=basic")
            + w.get("city=Lyon")
            + w.get("autopay=false")
            + (double) LocalDate.of(2021, 6, 1).toEpochDay() * w.get("joined");
    String probability = Cli.table(folder.resolve("scored")).get(0).get("probability_yes");
    assertThat(Double.valueOf(probability)).isCloseTo(1 / (1 + Math.exp(-margin)), within(1e-12));
  }

  @Test
  void aCheckpointResumesToTheOptimum() throws IOException {
    Path output = folder.resolve("out");
    Cli.run(
            "train",
            FIT,
            "--checkpoint",
            Fixtures.copy(STORED.resolve("checkpoint"), folder),
            "--output",
            output)
        .succeeded();
    JsonNode summary = Cli.summary(output);
    assertThat(summary.get("resumed").asBoolean()).isTrue();
    assertThat(summary.get("objective").asDouble()).isCloseTo(OPTIMUM, within(1e-6 * OPTIMUM));
  }

  @Test
  void aRegistryRemembersItsRunAndTakesAnotherVersion() throws IOException {
    Path registry = Fixtures.copy(STORED.resolve("registry"), folder);
    assertThat(Cli.run("retrain", FIT, "--run-id first --registry", registry).succeeded().out())
        .contains("nothing to do");
    assertThat(Cli.run("retrain", FIT, "--run-id second --registry", registry).succeeded().out())
        .containsPattern("Published version 2: .* for version 1");
  }
}
