package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.LibraryRun;
import rpdg.ml.RpdgFormula;
import rpdg.option.Host;
import rpdg.testing.LocalSpark;

/** Smooths from the command line, on rows whose true means are known. */
class SmoothCommandTest {
  private static final int ROWS = 2000;
  private static final double NOISE = 0.3;

  @TempDir static Path folder;

  /** It rises, is level from 4 to 7, and rises again. */
  private static double ramp(double x) {
    return Math.min(x, 4) / 2 + Math.max(0, x - 7);
  }

  /** Each label has a column "true" + its name, which holds its mean. */
  @BeforeAll
  static void writeRows() throws IOException {
    Random random = new Random(5);
    StringBuilder csv =
        new StringBuilder(
            "x,z,g,income,age,hour,day,gap,y,truey,wave,truewave,rise,truerise,far,class,three\n");
    for (int row = 0; row < ROWS; row++) {
      double x = random.nextDouble(10);
      double z = random.nextDouble(-1, 1);
      int g = random.nextInt(3);
      double income = Math.exp(2 * random.nextGaussian());
      int age = random.nextInt(18, 90);
      int hour = random.nextInt(24);
      int day = random.nextInt(700);
      double y =
          (g == 1 ? 2 : 1) * Math.sin(x)
              + g
              + Math.cos(x / 2) * z * z
              + Math.log(income) / 2
              + Math.sin(age / 12.0)
              + Math.cos(hour * Math.PI / 12)
              + Math.sin(day / 150.0);
      double wave = Math.sin(x) + z;
      csv.append(
              Stream.of(
                      x,
                      z,
                      "abc".charAt(g),
                      income,
                      row == 0 ? 99_999 : age,
                      hour,
                      LocalDate.of(2020, 1, 1).plusDays(day),
                      row % 9 == 0 ? "" : z,
                      y + NOISE * random.nextGaussian(),
                      y,
                      wave + NOISE * random.nextGaussian(),
                      wave,
                      ramp(x) + NOISE * random.nextGaussian(),
                      ramp(x),
                      wave
                          + NOISE * random.nextGaussian()
                          + (row % 20 == 0 ? 30 * random.nextGaussian() : 0),
                      wave + NOISE * random.nextGaussian() > 0 ? 1 : 0,
                      "lmh"
                          .charAt(
                              (int)
                                  Math.max(
                                      0, Math.min(2, wave + 1.5 + NOISE * random.nextGaussian()))))
                  .map(String::valueOf)
                  .collect(Collectors.joining(",")))
          .append('\n');
    }
    Files.writeString(folder.resolve("rows.csv"), csv);
  }

  private static Cli train(String output, String formula, String options) {
    return Cli.run(
        "train",
        "--input",
        folder.resolve("rows.csv"),
        "--formula",
        formula,
        "--overwrite --output",
        folder.resolve(output),
        options);
  }

  private static LibraryRun fit(String formula, Map<String, Object> further) {
    Map<String, Object> options = new HashMap<>(further);
    options.putAll(Map.of("input", folder.resolve("rows.csv"), "formula", formula));
    return LibraryRun.of(
        LocalSpark.session().range(0), Host.TRAIN, options, (penalty, stage) -> {});
  }

  /** Of the rows with their predictions, the mean of an expression. */
  private static double mean(LibraryRun run, String expression) {
    Dataset<Row> rows =
        LocalSpark.session()
            .read()
            .option("header", true)
            .csv(folder.resolve("rows.csv").toString());
    return new RpdgFormula()
        .model(run)
        .predict(rows)
        .selectExpr("avg(double(" + expression + "))")
        .head()
        .getDouble(0);
  }

  private static JsonNode summary(LibraryRun run) throws IOException {
    return new ObjectMapper().readTree(run.files().text("summary.json").orElseThrow());
  }

  private static Map<String, Double> freedom(JsonNode summary) {
    Map<String, Double> freedom = new LinkedHashMap<>();
    summary
        .get("smooths")
        .forEach(
            each ->
                freedom.put(each.get("term").asText(), each.get("degreesOfFreedom").asDouble()));
    return freedom;
  }

  /** With d degrees of freedom, least squares errs by about NOISE^2 d / ROWS in the square. */
  @Test
  void everyKindOfSmoothFindsItsShapeBesideTheOthers() throws IOException {
    LibraryRun run =
        fit(
            "y ~ s(x) + s(x, by = g) + s(x, z) + s(income) + s(age) + s(hour, period = 24) + s(day)",
            Map.of("loss", "squared", "standard-errors", "robust"));

    JsonNode summary = summary(run);
    assertThat(run.warnings()).isEmpty();
    assertThat(summary.get("stopReason").asText()).isEqualTo("gap");
    assertThat(freedom(summary)).containsKeys("s(z)", "s(x, z)", "s(x, by = g)");
    assertThat(mean(run, "pow(prediction - truey, 2)")).isLessThan(NOISE * NOISE * 120 / ROWS);
    assertThat(summary.get("inference").get("jointTests"))
        .allMatch(
            test ->
                test.get("pValue").asDouble() < 1e-6 || test.get("term").asText().equals("s(z)"));
  }

  @Test
  void curvesByLevelBringTheirLevelsAndGapsGetAnEffect() throws IOException {
    LibraryRun run = fit("wave ~ s(x, by = g) + s(gap)", Map.of("loss", "squared"));

    assertThat(run.warnings()).isEmpty();
    assertThat(run.files().text("coefficients.csv").orElseThrow())
        .contains("g=b,", "s(gap)=(missing)");
    assertThat(freedom(summary(run)))
        .containsOnlyKeys("s(gap)", "s(x, by = g):g=a", "s(x, by = g):g=b", "s(x, by = g):g=c");
    assertThat(mean(run, "if(gap IS NULL, NULL, pow(prediction - truewave, 2))")).isLessThan(0.01);
  }

  @Test
  void aShapeThatBindsKeepsItsIntervals() throws IOException {
    Cli run =
        train(
            "shaped",
            "I(-rise) ~ s(x, shape = decreasing, k = 40) + z",
            "--loss squared --standard-errors model");

    assertThat(run.succeeded().err()).doesNotContain("Warning");
    Path output = folder.resolve("shaped");
    assertThat(Cli.table(output.resolve("inference.csv")))
        .anyMatch(row -> Double.parseDouble(row.get("coefficient")) == 0)
        .allMatch(row -> Double.parseDouble(row.get("stdError")) > 0);
    List<Map<String, String>> curve = Cli.table(output.resolve("effects.csv"));
    curve.removeIf(row -> row.get("term").equals("z"));
    double centre =
        Cli.table(folder.resolve("rows.csv")).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("truerise")))
            .average()
            .orElseThrow();
    double before = Double.POSITIVE_INFINITY;
    int covered = 0;
    for (Map<String, String> row : curve) {
      double truth = centre - ramp(Double.parseDouble(row.get("value")));
      double lower = Double.parseDouble(row.get("lower"));
      double upper = Double.parseDouble(row.get("upper"));
      assertThat(Double.parseDouble(row.get("effect"))).isLessThanOrEqualTo(before + 1e-12);
      assertThat(upper - lower).isBetween(0.02, NOISE);
      before = Double.parseDouble(row.get("effect"));
      covered += lower < truth && truth < upper ? 1 : 0;
    }
    assertThat(covered).isGreaterThan(curve.size() * 9 / 10);
  }

  /** A straight line in x errs by about 0.45 in the square, and in a quarter of the classes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          far   ; quantile ; pow(prediction - truewave, 2)                                       ; 0.003
          far   ; huber    ; pow(prediction - truewave, 2)                                       ; 0.003
          class ; hinge    ; (prediction = '1') != (double(truewave) > 0)                        ; 0.03
          three ; logistic ; (prediction = 'm') != (abs(double(truewave)) < 0.5)                 ; 0.05
          """)
  void lossesWithoutAQuadraticEstimateTheirSmoothnessToo(
      String label, String loss, String error, double most) throws IOException {
    LibraryRun run = fit(label + " ~ s(x) + s(z)", Map.of("loss", loss));

    Map<String, Double> freedom = freedom(summary(run));
    assertThat(run.warnings()).isEmpty();
    assertThat(mean(run, error)).isLessThan(most);
    assertThat(freedom.get("s(x)")).isGreaterThan(2 * freedom.get("s(z)"));
  }

  @Test
  void aLassoLeavesTheSmoothsAloneAndItsPathBeginsWhereTheOthersVanish() throws IOException {
    train("alone", "wave ~ s(x)", "--loss squared").succeeded();
    train("lasso", "wave ~ s(x) + z + hour", "--loss squared --elastic-net-param 1 --path 1")
        .succeeded();

    Map<String, Double> alone = Cli.coefficients(folder.resolve("alone"));
    Cli.coefficients(folder.resolve("lasso"))
        .forEach(
            (feature, value) ->
                assertThat(value)
                    .as(feature)
                    .isCloseTo(alone.getOrDefault(feature, 0.0), within(0.01)));
  }

  @Test
  void aResumedFitEndsOnTheSameBits() throws IOException {
    String formula = "class ~ s(x, shape = decreasing) + s(z) + g";
    String options = "--reg-param 0.1,0.01 --time-budget 0 --checkpoint " + folder.resolve("state");
    int runs = 1;
    while (train("resumed", formula, options).code() == 3) {
      assertThat(++runs).isLessThan(15);
    }
    train("whole", formula, "--reg-param 0.1,0.01").succeeded();

    assertThat(runs).isGreaterThan(1);
    assertThat(folder.resolve("resumed/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/coefficients.csv"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 9})
  void theSearchKeepsToTheBudget(int passes) throws IOException {
    LibraryRun run = fit("class ~ s(x) + s(z)", Map.of("max-passes", passes));

    assertThat(summary(run).get("stopReason").asText()).isEqualTo("max-passes");
    assertThat(summary(run).get("passes").asDouble()).isLessThanOrEqualTo(passes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          class ~ s(x, shape = convex)                 ; --seed 1              ; increasing or decreasing
          class ~ s(x, z, shape = increasing)          ; --seed 1              ; not a surface or a cycle
          class ~ s(x, z, period = 24)                 ; --seed 1              ; period = c(24, 0)
          class ~ s(x, period = -1)                    ; --seed 1              ; period must be above 0
          class ~ s(x, k = 2.5)                        ; --seed 1              ; k must be a whole number
          class ~ s(x, x)                              ; --seed 1              ; two different values
          class ~ s(x, z, hour)                        ; --seed 1              ; one or two values
          class ~ s(x, by = g:z)                       ; --seed 1              ; by takes one column
          class ~ s(x):g                               ; --seed 1              ; Write s(x, by = g)
          class ~ s(g)                                 ; --seed 1              ; 'g'
          class ~ s(x, k = 90, by = factor(hour))      ; --seed 1              ; has 2,136 features
          class ~ s(x)                                 ; --lower-bound x=0     ; shape = increasing
          class ~ s(x)                                 ; --schedule paper      ; fits no smooths
          three ~ s(x, shape = increasing)             ; --seed 1              ; more than two classes
          """)
  void whatCannotBeFittedIsRefusedByName(String formula, String options, String cause) {
    assertThat(train("refused", formula, options).endedWith(2).err()).contains(cause);
  }
}
