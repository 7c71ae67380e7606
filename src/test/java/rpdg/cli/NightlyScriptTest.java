package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NightlyScriptTest {
  /** Stands in for the launcher: notes its arguments, and ends with the next of the CODES. */
  private static final String LAUNCHER =
      """
      #!/usr/bin/env bash
      codes=(none $CODES)
      (IFS='|' && echo "$*") >>calls
      exit "${codes[$(wc -l <calls)]}"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 0, 1", "137 1 0, 0, 3", "1 4, 4, 2", "2, 2, 1", "3, 3, 1", "1 1 1 0, 1, 3"})
  void onlyCrashesAreRetriedAndUnderOneRunId(String codes, int code, int calls) throws Exception {
    Path script = Files.copy(Path.of("submit/nightly"), folder.resolve("nightly"));
    assertThat(Files.writeString(folder.resolve("rpdg"), LAUNCHER).toFile().setExecutable(true))
        .isTrue();
    ProcessBuilder nightly =
        new ProcessBuilder("bash", script.toString(), "my job.conf", "--keep=2");
    nightly.environment().putAll(Map.of("CODES", codes, "RUN_ID", "a b", "PAUSE_SECONDS", "0"));
    assertThat(nightly.directory(folder.toFile()).start().waitFor()).isEqualTo(code);
    assertThat(Files.readAllLines(folder.resolve("calls")))
        .hasSize(calls)
        .containsOnly("retrain|--config|my job.conf|--run-id|a b|--keep=2");
  }

  @Test
  void theExampleJobPublishes() {
    Cli run =
        Cli.run(
            "retrain",
            "--config conf/nightly.conf --reg-param 0.01 --registry",
            folder.resolve("models"),
            "--checkpoint",
            folder.resolve("state"));
    assertThat(run.succeeded().out()).contains("Published version 1");
  }
}
