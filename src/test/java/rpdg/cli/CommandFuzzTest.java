package rpdg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static rpdg.testing.Damage.CASES;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.testing.Damage;

/** A command on a damaged file does its work, or exits with 2 and one message. */
class CommandFuzzTest {
  private static final String CONFIG =
      """
      # A job
      input = "a b.csv" # quoted
      output: out
      loss = quantile
      quantile = 0.9
      reg-param = 1e-3,0.1
      lower-bound = x=-1
      delimiter = ;
      time-budget = 5m
      folds = 3
      overwrite
      spark.a = 1
      """;

  private final Damage damage = new Damage();

  @TempDir Path folder;

  @Test
  void aConfiguration() throws IOException {
    int cases = CASES / 10;
    int refused = 0;
    for (int i = 0; i < cases; i++) {
      byte[] bytes = damage.to(CONFIG, 2);
      Path file = Files.write(folder.resolve("job.conf"), bytes);
      StringWriter said = new StringWriter();
      Console console = new Console(new PrintWriter(said), new PrintWriter(said), false);

      OptionalInt code = Main.answerWithoutSpark(console, List.of("train", "--config=" + file));

      if (code.isPresent()) {
        refused++;
        assertThat(new Cli(code.getAsInt(), "", said.toString()).refusal())
            .containsPattern("job.conf|--\\w")
            .doesNotContainPattern("Exception|java\\.|\\p{Cc}");
      }
    }
    assertThat(refused).as("both outcomes occur").isBetween(cases / 20, cases - cases / 20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,day,c,label\n1.5,2024-01-31,a,1\n-2,2024-02-01,b,0\n,2024-03-09,a,1\n7,2024-03-10,b,0\n",
        "+1 1:0.5 3:2\n-1 2:-3\n1 1:1\n-1 3:1\n"
      })
  void aTableUnderAuto(String sound) throws IOException {
    Path output = folder.resolve("fit");
    for (int i = 0; i < CASES / 600; i++) {
      Path file = Files.write(folder.resolve("fuzzed"), damage.to(sound, 2));

      Cli run = Cli.run("train", "--auto --overwrite --input", file, "--output", output);

      String context = new String(Files.readAllBytes(file), UTF_8) + run.err();
      assertThat(run.code()).as(context).isIn(0, 2, 3);
      if (run.code() == 2) {
        assertThat(run.err().lines().filter(line -> line.startsWith("Error: ")))
            .as(context)
            .hasSize(1);
        assertThat(run.err()).doesNotContain("Exception");
      } else {
        assertThat(Cli.summary(output).get("objective").doubleValue()).as(context).isFinite();
      }
    }
  }
}
