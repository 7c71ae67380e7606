package rpdg.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.testing.Damage.CASES;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  private static final String TABLE =
      "x,day,c,label\n1.5,2024-01-31,a,1\n-2,2024-02-01,b,0\n,2024-03-09,a,1\n7,2024-03-10,b,0\n";
  private static final String PAIRS =
      "+1 1:0.5 3:2 # the first row\n-1 2:-3 # the second\n1 1:1 # the third\n-1 3:1\n";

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

  private Cli train(byte[] bytes, String options) throws IOException {
    Path file = Files.write(folder.resolve("fuzzed"), bytes);
    return Cli.run(
        "train", options, "--overwrite --input", file, "--output", folder.resolve("fit"));
  }

  @ParameterizedTest
  @ValueSource(strings = {TABLE, PAIRS})
  void anyDamageUnderAutoGivesAProvenFitOrOneMessage(String sound) throws IOException {
    int cases = CASES / 50;
    int refused = 0;
    for (int i = 0; i < cases; i++) {
      byte[] bytes = damage.to(sound, 1);
      Cli run = train(bytes, "--auto");
      String context = new String(bytes, UTF_8) + run.err();
      if (run.code() == 2) {
        refused++;
        assertThat(run.err().lines().filter(line -> line.startsWith("Error: ")))
            .as(context)
            .singleElement()
            .asString()
            .containsPattern("fuzzed|--\\w")
            .doesNotContain("Exception");
      } else {
        assertThat(run.code()).as(context).isZero();
        JsonNode summary = Cli.summary(folder.resolve("fit"));
        assertThat(summary.get("converged").asBoolean()).as(context).isTrue();
        assertThat(summary.get("objective").doubleValue()).as(context).isFinite();
      }
    }
    assertThat(refused).as("both outcomes occur").isBetween(1, cases - 1);
  }

  /** The rows lie on y = 1 + 2 x, so least squares must find that line whatever surrounds them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"x,label | %d,%d | x | ,7", "# pairs | %2$d 1:%1$d | 1 | ' 1:7'"})
  void harmlessChangesKeepTheModelAndASpoiltRowIsNamed(
      String header, String row, String feature, String spoiler) throws IOException {
    Random random = new Random(20);
    for (int i = 0; i < CASES / 100; i++) {
      List<String> lines = new ArrayList<>(List.of(header));
      for (int x = 1; x <= 8; x++) {
        lines.addAll(Collections.nCopies(random.nextInt(2), ""));
        lines.add(" ".repeat(random.nextInt(2)) + row.formatted(x, 1 + 2 * x));
      }
      String end = List.of("\n", "\r\n", "\r").get(i % 3);
      Charset charset = i % 2 == 0 ? UTF_8 : UTF_16;

      train(String.join(end, lines).getBytes(charset), "--loss squared").succeeded();
      Map<String, Double> line = Cli.coefficients(folder.resolve("fit"));
      assertThat(line.get(feature)).isCloseTo(2, within(1e-6));
      assertThat(line.get("(intercept)")).isCloseTo(1, within(1e-6));

      int spoilt = random.nextInt(2, lines.size());
      lines.add(spoilt, row.formatted(0, 1) + spoiler);
      assertThat(train(String.join(end, lines).getBytes(charset), "--loss squared").refusal())
          .contains("fuzzed, line " + (spoilt + 1) + ":");
    }
  }
}
