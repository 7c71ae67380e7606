package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.release.Fixtures.RELEASE;
import static rpdg.release.Fixtures.ROWS;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.cli.Cli;

/** Stored outputs score as docs/models.md's formulas do on their coefficients.csv. */
class StoredOutputTest {
  private static final double ROUNDING = 1e-11;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"logistic", "multinomial", "huber", "quantile", "tweedie", "hinge", "path"})
  void predictsAsItsCoefficientsSay(String name) throws IOException {
    Path output = RELEASE.resolve("outputs").resolve(name);
    Path scored = folder.resolve("scored");
    Cli.run("predict", "--model", output, "--input", ROWS, "--output", scored).succeeded();
    List<Map<String, String>> ours = Cli.table(scored);
    List<Row> stock =
        PipelineModel.load(output.resolve("model").toString())
            .transform(Fixtures.rows())
            .collectAsList();
    List<Map<String, String>> coefficients = Cli.table(output.resolve("coefficients.csv"));

    assertThat(ours).hasSize(240).hasSameSizeAs(stock);
    for (int i = 0; i < ours.size(); i++) {
      Map<String, String> row = ours.get(i);
      Row other = stock.get(i);
      Map<String, Double> margins = margins(coefficients, row);
      double z = margins.getOrDefault("", Double.NaN);
      switch (name) {
        case "logistic" ->
            agree(1 / (1 + Math.exp(-z)), row.get("probability_1"), entry(other, "probability", 1));
        case "hinge" -> agree(z, row.get("margin"), entry(other, "rawPrediction", 1));
        case "multinomial" -> {
          double total = margins.values().stream().mapToDouble(Math::exp).sum();
          int k = 0;
          for (String label : margins.keySet()) {
            double expected = Math.exp(margins.get(label)) / total;
            agree(expected, row.get("probability_" + label), entry(other, "probability", k++));
          }
          assertThat(row.get("prediction")).isEqualTo(other.getAs("predictedLabel"));
        }
        case "tweedie" -> {
          double mean = Math.exp(z + Double.parseDouble(row.get("exposure")));
          agree(mean, row.get("prediction"), other.<Double>getAs("prediction"));
        }
        default -> agree(z, row.get("prediction"), other.<Double>getAs("prediction"));
      }
    }
  }

  static Stream<Path> outputs() {
    return Stream.of(
            Stream.of("logistic", "multinomial", "huber", "quantile", "tweedie", "hinge")
                .map(RELEASE.resolve("outputs")::resolve),
            Stream.of("terms", "auto", "probit", "negative-binomial", "exposure")
                .map(Fixtures.RELEASE_1_1.resolve("outputs")::resolve),
            Stream.of("terms", "auto", "formula", "smooth", "random", "absorbed", "groups")
                .map(Fixtures.RELEASE_2.resolve("outputs")::resolve))
        .flatMap(each -> each);
  }

  @ParameterizedTest
  @MethodSource("outputs")
  void evaluatesToTheMetricsThatItStored(Path output) throws IOException {
    JsonNode stored = Cli.summary(output).at("/metrics/training");
    String input = Files.readAllLines(Path.of(output + ".conf")).get(0).replace("input = ", "");

    JsonNode now =
        Cli.run("evaluate", "--json --model", output, "--input", input).succeeded().json();

    assertThat(stored.properties())
        .hasSizeGreaterThan(2)
        .allSatisfy(
            metric ->
                assertThat(now.required(metric.getKey()).asDouble())
                    .isCloseTo(metric.getValue().asDouble(), within(ROUNDING)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "huber", "tweedie"})
  void isAWarmStartAndCanBeReplaced(String name) throws IOException {
    Path stored = RELEASE.resolve("outputs").resolve(name);
    Path output = Fixtures.copy(stored, folder);
    double objective = Cli.summary(stored).get("objective").asDouble();

    Cli.run(
            "train",
            "--config",
            stored + ".conf",
            "--warm-start",
            stored,
            "--overwrite --output",
            output)
        .succeeded();

    String first = Cli.table(output.resolve("trace.csv")).get(0).get("objective");
    assertThat(Double.valueOf(first)).isCloseTo(objective, within(1e-6 * objective));
    assertThat(Cli.summary(output).has("warmStart")).isTrue();
  }

  /** By R's {@code predict(lm(invest ~ value + capital), interval = "confidence")}. */
  @Test
  void aStoredCovarianceGivesIntervals() throws IOException {
    Path input = Files.write(folder.resolve("firm.csv"), List.of("value,capital", "2000,300"));
    Path scored = folder.resolve("scored");
    Path model = Fixtures.RELEASE_2.resolve("outputs/errors");
    Cli.run("predict", "--model", model, "--input", input, "--interval 0.95 --output", scored)
        .succeeded();
    Map<String, String> row = Cli.table(scored).get(0);
    assertThat(Double.valueOf(row.get("lower"))).isCloseTo(243.2267599, within(1e-6));
    assertThat(Double.valueOf(row.get("upper"))).isCloseTo(274.5990595, within(1e-6));
  }

  /** A new firm in a new year has the variances of all three effects, beside the coefficients'. */
  @Test
  void storedRandomEffectsWidenTheirIntervals() throws IOException {
    Path input =
        Files.write(folder.resolve("firm.csv"), List.of("value,capital,firm,year", "0,0,New,1999"));
    Path scored = folder.resolve("scored");
    Path model = Fixtures.RELEASE_2.resolve("outputs/random");
    Cli.run("predict", "--model", model, "--input", input, "--interval 0.95 --output", scored)
        .succeeded();
    JsonNode variances = Cli.summary(model).get("variances");
    Map<String, String> intercept =
        Cli.table(model.resolve("inference.csv")).stream()
            .filter(line -> line.get("feature").equals("(intercept)"))
            .findAny()
            .orElseThrow();
    double error = Double.parseDouble(intercept.get("stdError"));
    double variance =
        error * error + variances.get("firm").asDouble() + variances.get("year").asDouble();
    Map<String, String> row = Cli.table(scored).get(0);
    double margin =
        Double.parseDouble(row.get("upper")) - Double.parseDouble(row.get("prediction"));
    // The normal quantile, or Student's at no fewer than 10 degrees of freedom.
    assertThat(margin / Math.sqrt(variance)).isBetween(1.959, 2.229);
  }

  /** To 1.0.0, months, times and amounts were levels, 20210113 a number and NA a gap. */
  @Test
  void spellingsAreReadAsTheyWereThen() throws IOException {
    Path stored = RELEASE.resolve("spellings");
    Path scored = folder.resolve("scored");
    Map<String, Double> coefficients = Cli.coefficients(stored);

    Cli.run("predict", "--model", stored, "--input", stored.resolve("rows.csv"), "--output", scored)
        .succeeded();

    assertThat(Cli.table(scored)).hasSize(24);
    for (Map<String, String> row : Cli.table(scored)) {
      double margin = coefficients.get("(intercept)");
      for (Map.Entry<String, String> cell : row.entrySet()) {
        String level =
            Normalizer.normalize(cell.getValue(), Normalizer.Form.NFC).replace("NA", "(missing)");
        margin +=
            coefficients.containsKey(cell.getKey())
                ? coefficients.get(cell.getKey()) * Double.parseDouble(level)
                : coefficients.getOrDefault(cell.getKey() + "=" + level, 0.0);
      }
      assertThat(Double.parseDouble(row.get("prediction"))).isCloseTo(margin, within(1e-9));
    }
  }

  @Test
  void aComparisonCanBeReplaced() throws IOException {
    Path output = Fixtures.copy(RELEASE.resolve("compare"), folder);
    Path conf = RELEASE.resolve("outputs/logistic.conf");

    Cli.run("compare", "--config", conf, "--seed 2 --overwrite --output", output).succeeded();

    assertThat(Cli.summary(output).at("/options/seed").asInt()).isEqualTo(2);
  }

  /** A row's margin by class, in the classes' order; a model with one margin has the class "". */
  private static Map<String, Double> margins(
      List<Map<String, String>> coefficients, Map<String, String> row) {
    Map<String, Double> margins = new TreeMap<>();
    for (Map<String, String> line : coefficients) {
      String feature = line.get("feature");
      double value = feature.equals("(intercept)") ? 1 : Double.parseDouble(row.get(feature));
      double term = value * Double.parseDouble(line.get("coefficient"));
      margins.merge(line.getOrDefault("class", ""), term, Double::sum);
    }
    return margins;
  }

  private static double entry(Row row, String column, int index) {
    return row.<Vector>getAs(column).apply(index);
  }

  private static void agree(double expected, String predicted, double stock) {
    assertThat(new double[] {Double.parseDouble(predicted), stock})
        .containsExactly(new double[] {expected, expected}, within(ROUNDING));
  }
}
