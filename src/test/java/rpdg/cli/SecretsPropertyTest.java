package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.OutputStreamAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.job.Redaction;
import rpdg.job.Secrets;
import rpdg.testing.LocalSpark;

/** Made-up secrets under random names reach no output, message or log. */
class SecretsPropertyTest {
  private static final int ROUNDS = Integer.getInteger("rpdg.secrets.rounds", 1);
  private static final String FIT = "--label y --loss squared";

  private final Random random = new Random(23);
  private final List<String> planted = new ArrayList<>();
  private final StringBuilder said = new StringBuilder();

  @TempDir Path inputs;
  @TempDir Path written;

  private String word(String letters, int length) {
    StringBuilder word = new StringBuilder();
    random.ints(length, 0, letters.length()).forEach(at -> word.append(letters.charAt(at)));
    return word.toString();
  }

  private String name() {
    return word("abcdefghijklmnopqrstuvwxyz", 3 + random.nextInt(8));
  }

  /** Of 4 to 40 characters. No output holds one by chance, as none has such letters in a row. */
  private String secret() {
    String secret =
        "q"
            + word("jqxz", 3)
            + word("ghjkQRSTU23456789", random.nextBoolean() ? 0 : random.nextInt(37));
    planted.add(secret);
    return secret;
  }

  /**
   * Runs a command with Spark's whole log passing through the filter that the job puts on stderr.
   */
  private Cli run(int code, String... parts) {
    List<String> args = new ArrayList<>(List.of(parts));
    args.add("--status-file=" + written.resolve(name() + ".json"));
    Secrets secrets = new Secrets();
    secrets.learn(
        args.stream()
            .flatMap(arg -> arg.startsWith("--") ? Stream.of(arg.split(" ")) : Stream.of(arg))
            .toList());
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Appender appender =
        OutputStreamAppender.createAppender(
            PatternLayout.createDefaultLayout(),
            null,
            secrets.filter(new PrintStream(log, true, StandardCharsets.UTF_8)),
            name(),
            false,
            true);
    appender.start();
    LocalSpark.session();
    LoggerContext context = LoggerContext.getContext(false);
    LoggerConfig sql = new LoggerConfig("org.apache.spark", Level.INFO, false);
    sql.addAppender(appender, null, null);
    context.getConfiguration().addLogger(sql.getName(), sql);
    context.updateLoggers();
    try {
      Cli run = Cli.run(args.toArray()).endedWith(code);
      said.append(run.out()).append(run.err()).append(log.toString(StandardCharsets.UTF_8));
      return run;
    } finally {
      context.getConfiguration().removeLogger(sql.getName());
      context.updateLoggers();
    }
  }

  private Path rows() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int x = 0; x < 60; x++) {
      text.append("{\"x\": %s, \"y\": %s.5}\n".formatted(x, 2 * x + x % 3));
    }
    return Files.writeString(inputs.resolve("rows.json"), text);
  }

  private String place() {
    return written.resolve(name()).toString();
  }

  @Test
  void noSecretIsStoredPrintedOrLogged() throws IOException {
    String rows = rows().toString();
    String option = "--read-option";
    for (int round = 0; round < ROUNDS; round++) {
      run(
          0,
          "retrain",
          FIT,
          "--input",
          rows,
          "--registry",
          place(),
          "--checkpoint",
          place(),
          option,
          name() + "=" + secret(),
          option,
          name() + "=Bearer " + secret(),
          option,
          name() + "=jdbc:a://h;" + name() + "=" + secret());
      String query =
          "SELECT * FROM json.`%s` /* %s */ WHERE sha1(concat(x, '%s')) <> \"%s\" AND binary(string(x)) <> binary(r'%s') -- %s"
              .formatted(rows, secret(), secret(), secret(), secret(), secret());
      run(0, "train", FIT, "--sql", query, "--checkpoint", place(), "--output", place());

      for (String faulty :
          List.of(
              "SELECT y, crc32(concat(x, '%s')) FROM json.`" + rows + "`",
              "SELECT id AS y, to_number('%s' || id, '9') AS x FROM range(9)",
              "SELECT nosuch('%s')",
              "SELECT 1 '%s' 2",
              "SELECT '%s",
              "SELECT array('%s') + 1")) {
        run(2, "train", FIT, "--sql", faulty.formatted(secret()), "--output", place());
      }
      for (String url :
          List.of(
              "jdbc:tattler://h:1/db?" + name() + "=%s&" + name() + "=%s",
              "jdbc:tattler://h;" + name() + "=%s;" + name() + "={%s}",
              "jdbc:tattler:thin:%s/%s@h:1:db",
              "jdbc:tattler://%s:%s@h/db")) {
        Cli refused =
            run(
                2,
                "train",
                FIT,
                "--format jdbc --input",
                url.formatted(secret(), secret()),
                "--output",
                place(),
                option,
                "driver=" + Tattler.class.getName(),
                option,
                name() + "=" + secret(),
                option,
                "dbtable=(SELECT * FROM t WHERE k = '" + secret() + "') q");
        assertThat(refused.err()).contains("Refused");
      }
      for (String url : List.of("nosuch://%s@h/a", "nosuch://me:a/%s@h/a", "nosuch://h/a?k=%s")) {
        run(2, "train", FIT, "--input", url.formatted(secret()), "--output", place());
        run(
            2,
            "train",
            FIT,
            "--input",
            rows,
            "--warm-start",
            url.formatted(secret()),
            "--output",
            place());
      }
      run(2, "train", "--input", rows, option, name() + "=Bearer", secret(), "--output", place());
      run(2, "train", "--input", rows, "--output", option + "=" + name() + "=" + secret());
    }

    try (Stream<Path> files = Files.walk(written)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        // A report's pictures are in Base64, which holds any four letters by chance.
        said.append(
            Files.readString(file, StandardCharsets.ISO_8859_1).replaceAll("base64,[^\"]*", ""));
      }
    }
    String all = said.toString().toLowerCase(Locale.ROOT);
    assertThat(all.contains("pushed filters")).as("Spark's log was read").isTrue();
    for (String secret : planted) {
      String start = secret.substring(0, Math.min(8, secret.length()));
      for (String spelling :
          List.of(
              start.toLowerCase(Locale.ROOT),
              HexFormat.of().formatHex(start.getBytes(StandardCharsets.UTF_8)))) {
        assertThat(all.lines().filter(line -> line.contains(spelling))).as(secret).isEmpty();
      }
    }
  }

  @Test
  void aShortSecretIsHiddenWhereAQueryJoinsItToACell() {
    String query = "SELECT id AS y, to_number('qxjz' || id, '9') AS x FROM range(9)";

    assertThat(run(2, "train", FIT, "--sql", query, "--output", place()).err())
        .contains("does not match the format");
    assertThat(said.toString()).doesNotContainIgnoringCase("qxjz");
  }

  @Test
  void aRunIsRepeatedByGivingItsSecretsAgain() throws IOException {
    Path first = written.resolve("first");
    String input = Files.writeString(rows(), "{broken\n", StandardOpenOption.APPEND).toString();
    Cli.run(
            "train",
            "--label y --auto --reg-param 0.1 --input",
            input,
            "--read-option mode=DROPMALFORMED --read-option pin=x --output",
            first)
        .succeeded();
    Path options = first.resolve("options.conf");
    assertThat(options).content().contains("mode=DROPMALFORMED", "pin=(redacted)");

    Path second = written.resolve("second");
    assertThat(Cli.run("train", "--config", options, "--output", second).refusal())
        .contains("Give --read-option pin=");
    Cli.run("train", "--config", options, "--read-option pin=x --output", second).succeeded();
    assertThat(Cli.coefficients(second)).isEqualTo(Cli.coefficients(first));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          --input       | s3a://b/day=2024-0?/*.csv            | s3a://b/day=2024-0?/*.csv
          --input       | abfss://box@me.dfs.example/a         | abfss://box@me.dfs.example/a
          --input       | hdfs://nn:8020/user/me@example/a     | hdfs://nn:8020/user/me@example/a
          --input       | jdbc:postgresql://h:5432/shop        | jdbc:postgresql://h:5432/shop
          --input       | jdbc:sqlserver://h:1433;PWD=a b      | jdbc:sqlserver://h:1433;(redacted)
          --input       | jdbc:teradata://h/USER=a,PASSWORD=b  | jdbc:teradata://h/(redacted)
          --output      | https://h/a?b                        | https://h/a?(redacted)
          --read-option | dbtable=shop.sales                   | dbtable=shop.sales
          --sql         | SELECT c1234 / 100, 'it''s', 12345   | SELECT c1234 / 100, '(redacted)', (redacted)
          """)
  void whatIsKnownToBeHarmlessIsShown(String option, String value, String shown) {
    assertThat(Redaction.of(option, value).shown()).isEqualTo(shown);
  }
}
