package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import rpdg.cli.flags.Flags;
import rpdg.job.FitRequest;
import rpdg.option.Host;
import rpdg.testing.LocalSpark;

/** A command run in this JVM on the shared session, and readers of what commands write. */
public record Cli(int code, String out, String err) {

  /** A text that starts with {@code --} is split at spaces; every other argument stays whole. */
  public static Cli run(Object... args) {
    String[] words =
        Stream.of(args)
            .map(Object::toString)
            .flatMap(arg -> arg.startsWith("--") ? Stream.of(arg.split(" ")) : Stream.of(arg))
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(LocalSpark.session(), new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(code, out.toString(), err.toString());
  }

  /** The fit that some flags of train describe. */
  public static FitRequest request(String... args) {
    CommandSpec flags = Flags.of(Host.TRAIN);
    new CommandLine(flags).parseArgs(args);
    return new FitRequest(Flags.read(Host.TRAIN, flags, false));
  }

  public Cli succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  public Cli endedWith(int expected) {
    assertThat(code).as(err).isEqualTo(expected);
    return this;
  }

  /** The lines of stderr that are not progress. */
  public Stream<String> messages() {
    return err.lines().filter(line -> !line.matches("Fitting.*: passes .*|[\\w ,]+\\.{3}"));
  }

  /** Asserts exit code 2 with one message, and returns that. */
  public String refusal() {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    List<String> lines = messages().filter(line -> !line.startsWith("Warning: ")).toList();
    assertThat(lines).singleElement().asString().startsWith("Error: ");
    return lines.get(0);
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }

  public static JsonNode summary(Path output) throws IOException {
    return new ObjectMapper().readTree(output.resolve("summary.json").toFile());
  }

  /** The coefficients of a model with one output, by feature. */
  public static Map<String, Double> coefficients(Path output) throws IOException {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Map<String, String> row : table(output.resolve("coefficients.csv"))) {
      values.put(row.get("feature"), Double.valueOf(row.get("coefficient")));
    }
    return values;
  }

  /** The rows of a CSV file, or of a folder of them, by column name. */
  public static List<Map<String, String>> table(Path path) throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    try (Stream<Path> all = Files.walk(path)) {
      for (Path file : all.filter(each -> each.toString().endsWith(".csv")).sorted().toList()) {
        CsvParserSettings settings = new CsvParserSettings();
        settings.setMaxCharsPerColumn(-1);
        settings.setNullValue("");
        List<String[]> lines =
            new CsvParser(settings).parseAll(new StringReader(Files.readString(file)));
        for (String[] cells : lines.subList(1, lines.size())) {
          Map<String, String> row = new LinkedHashMap<>();
          for (int i = 0; i < cells.length; i++) {
            row.put(lines.get(0)[i], cells[i]);
          }
          rows.add(row);
        }
      }
    }
    return rows;
  }
}
