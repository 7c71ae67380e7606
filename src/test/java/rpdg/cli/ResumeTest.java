package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
  private static final Path DATA = Path.of("tests-data/sparse.libsvm");

  @TempDir Path folder;

  private Cli train(Path input, String output, String options) {
    return Cli.run(
        "train", "--input", input, "--overwrite --output", folder.resolve(output), options);
  }

  private Cli checkpointed(Path input, String options) {
    return train(input, "resumed", options + " --checkpoint " + folder.resolve("state"));
  }

  private void assertSameAsUninterrupted(String options) throws IOException {
    train(DATA, "whole", options).succeeded();
    assertThat(folder.resolve("resumed/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/coefficients.csv"));
    JsonNode resumed = Cli.summary(folder.resolve("resumed"));
    JsonNode whole = Cli.summary(folder.resolve("whole"));
    for (String key : List.of("objective", "gap", "passes", "sampledSteps", "stopReason")) {
      assertThat(resumed.get(key)).as(key).isEqualTo(whole.get(key));
    }
    assertThat(resumed.get("resumed").asBoolean()).isTrue();
  }

  @Test
  void runsThatEachGainOneStageOfAPathEndOnTheSameBits() throws IOException {
    String options = "--reg-param 0.1,0.05 --elastic-net-param 0.5 --tol 1e-4 --partitions 4";
    int stops = 0;
    Cli run = checkpointed(DATA, options + " --time-budget 0");
    while (run.code() == 3) {
      assertThat(Cli.summary(folder.resolve("resumed")).get("stopReason").asText())
          .isEqualTo("time-budget");
      assertThat(++stops).isLessThan(20);
      run = checkpointed(DATA, options + " --time-budget 0");
    }
    run.succeeded();
    assertThat(stops).isGreaterThan(1);
    assertSameAsUninterrupted(options);
    assertThat(folder.resolve("resumed/path.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/path.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--loss hinge --reg-param 0.1 --partitions 2", "--method pdg"})
  void aDamagedCheckpointCostsOnlyTime(String options) throws IOException {
    checkpointed(DATA, options + " --checkpoint-every 2").succeeded();
    List<String> files =
        List.of(folder.resolve("state").toFile().list()).stream().sorted().toList();
    assertThat(files).hasSize(2).allMatch(name -> name.matches(".*[02468]\\.ckpt"));
    Files.writeString(folder.resolve("state").resolve(files.get(1)), "RPDGCKPT and no more");

    assertThat(checkpointed(DATA, options).succeeded().err())
        .contains(files.get(1) + " is damaged, so the fit goes back to the one before.");
    assertSameAsUninterrupted(options);
  }

  @Test
  void aCheckpointOfOtherDataOrOptionsIsRefusedByName() throws IOException {
    checkpointed(DATA, "--reg-param 0.1 --time-budget 0s").endedWith(3);
    assertThat(checkpointed(DATA, "--reg-param 0.2 --seed 7").refusal())
        .contains("L2 penalty (was 0.1; is now 0.2), seed (was 1; is now 7)");
    assertThat(
            checkpointed(DATA, "--reg-param 0.1 --warm-start " + folder.resolve("resumed"))
                .refusal())
        .contains("differs in: warm start (was none;");
    Path changed = folder.resolve("changed.libsvm");
    Files.writeString(changed, Files.readString(DATA).replaceFirst("(?m)^-1 ", "+1 "));
    assertThat(checkpointed(changed, "--reg-param 0.1").refusal())
        .contains("differs in: data (was 300 rows");
  }

  @Test
  void optionsThatCannotWorkAreRefusedBeforeTheFit() throws IOException {
    assertThat(train(DATA, "a", "--time-budget soon").refusal()).contains("such as 90s");
    assertThat(train(DATA, "a", "--checkpoint-every 2").refusal()).contains("without --checkpoint");
    assertThat(train(DATA, "a", "--checkpoint " + folder.resolve("a/state")).refusal())
        .contains("must lie outside --output");
    Files.writeString(folder.resolve("state"), "a file");
    assertThat(checkpointed(DATA, "--seed 1").refusal()).contains("Cannot write the checkpoint");
  }
}
