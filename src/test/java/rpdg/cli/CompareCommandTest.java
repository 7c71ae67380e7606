package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir Path folder;
  private Path input;
  private Path output;

  @BeforeEach
  void writeRows() throws IOException {
    input =
        Files.writeString(
            folder.resolve("rows.csv"), "x,z,label\n1,1,2\n-1,1,0\n1,-1,4\n-1,-1,-2\n");
    output = folder.resolve("out");
  }

  private Cli compare(String options) {
    return Cli.run("compare", "--input", input, "--output", output, "--loss squared " + options);
  }

  @Test
  void bothMethodsReachTheOptimumAndAreDrawn() throws IOException {
    Cli run = compare("--reg-param 0.5 --elastic-net-param 1 --no-standardization").succeeded();
    JsonNode summary = Cli.summary(output);
    // Orthogonal columns: the slope 2 shrinks to 1.5, which leaves (1 + 1/4) / 2 + 3/4.
    for (String method : new String[] {"rpdg", "pdg"}) {
      assertThat(summary.get(method).get("objective").asDouble()).isCloseTo(1.375, within(1.4e-6));
      assertThat(run.out().lines()).anyMatch(line -> line.matches(method + " .* 1\\.375.*"));
      assertThat(Cli.table(output.resolve("trace.csv")))
          .anyMatch(row -> row.get("method").equals(method));
    }
    assertThat(summary.get("pdg").get("sampledSteps").asLong()).isZero();
    assertThat(run.err()).contains("pdg: proximal Newton with no sampled start");
    if (!run.err().contains("no fonts")) {
      assertThat(ImageIO.read(output.resolve("compare.png").toFile()).getWidth()).isPositive();
    }
  }

  @Test
  void thePapersScheduleShowsItsBoundAndASpentBudgetIsExitThree() throws IOException {
    Cli run = compare("--schedule paper --max-passes 8");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.err()).contains("Corollary 2", "Theorem 1b", "K = ");
    JsonNode rpdg = Cli.summary(output).get("rpdg");
    assertThat(rpdg.get("stopReason").asText()).isEqualTo("max-passes");
    assertThat(rpdg.get("sampledSteps").asLong()).isPositive();
    assertThat(rpdg.get("gap").isNull()).isTrue();
  }

  @Test
  void aMethodOrAPathIsRefused() {
    assertThat(compare("--method pdg").refusal()).contains("--method");
    assertThat(compare("--reg-param 1,2").refusal()).contains("one --reg-param");
    assertThat(output).doesNotExist();
  }
}
