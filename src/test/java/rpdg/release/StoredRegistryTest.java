package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.release.Fixtures.ROWS;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.cli.Cli;

/** A stored registry of three versions, a run that was held back, and a rollback to version 2. */
@ParameterizedClass
@ValueSource(strings = {"format-1/release-1.0.0", "format-2/release-2.0.0"})
class StoredRegistryTest {
  /** Of the run that was out of time, by tests-data/small_optima.py. */
  private static final double OPTIMUM = 0.4696990075;

  @Parameter String release;
  @TempDir Path folder;
  private Path registry;

  @BeforeEach
  void copyTheRegistry() throws IOException {
    registry = Fixtures.copy(Path.of("tests-data", release, "registry"), folder);
  }

  @Test
  void listsItsVersions() {
    assertThat(Cli.run("versions", "--registry", registry).succeeded().out().lines().skip(1))
        .satisfiesExactly(
            line -> assertThat(line).matches(" +3 +20\\S+ +third +.* for version 2"),
            line -> assertThat(line).matches("\\* +2 +20\\S+ +second +.* for version 1"),
            line -> assertThat(line).matches(" +1 +20\\S+ +first +validation log loss 0.5147\\d*"));
  }

  @Test
  void rollsBackToEachVersion() throws IOException {
    assertScoresAs("000002");
    Cli.run("rollback", "--registry", registry).succeeded();
    assertScoresAs("000001");
    Cli.run("rollback", "--to 3 --registry", registry).succeeded();
    assertScoresAs("000003");
  }

  @Test
  void repeatsTheExitCodesOfItsRuns() {
    // Fitted anew, the first would be held back and the second published.
    retrain("--run-id third --reg-param 10").succeeded();
    retrain("--run-id worse --reg-param 0.001").endedWith(4);

    assertThat(registry.resolve("log/00000006.json")).doesNotExist();
  }

  @Test
  void publishesTheRunThatWasOutOfTime() throws IOException {
    Path checkpoint = Fixtures.copy(Path.of("tests-data", release, "registry-checkpoint"), folder);

    Cli run = retrain("--run-id stopped --reg-param 0.001 --tol 1e-9 --checkpoint " + checkpoint);

    assertThat(run.succeeded().out()).containsPattern("Published version 4: .* for version 2");
    JsonNode summary =
        Cli.summary(registry.resolve(Files.readString(registry.resolve("current")).strip()));
    assertThat(summary.get("resumed").asBoolean()).isTrue();
    assertThat(summary.get("objective").asDouble()).isCloseTo(OPTIMUM, within(2e-9));
    assertThat(checkpoint).isEmptyDirectory();
  }

  private Cli retrain(String options) {
    Path conf = Path.of("tests-data", release, "registry.conf");
    return Cli.run("retrain", "--config", conf, "--registry", registry, options);
  }

  private void assertScoresAs(String version) throws IOException {
    JsonNode stored;
    try (DirectoryStream<Path> named =
        Files.newDirectoryStream(registry.resolve("versions"), version + "-*")) {
      stored = Cli.summary(named.iterator().next());
    }
    Cli run = Cli.run("evaluate", "--json --model", registry, "--input", ROWS).succeeded();
    assertThat(run.json().get("logLoss").asDouble())
        .isCloseTo(stored.at("/metrics/validation/logLoss").asDouble(), within(1e-12));
  }
}
