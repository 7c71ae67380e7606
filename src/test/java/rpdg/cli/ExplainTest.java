package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.ml.RpdgFormulaModel;
import rpdg.testing.LocalSpark;

/** Contributions and intervals in awkward models, which must agree with the predictions. */
class ExplainTest {
  private static final String NEW_ROWS =
      """
      x,g,h,note,e,base
      3,a,p,good day,2,1
      ,unseen,p,bad,1,0
      9,b,unseen,,0.5,1
      5,unseen,unseen,never seen,1,0
      """;

  @TempDir static Path folder;
  private static Path rows;
  private static Path fresh;

  @BeforeAll
  static void write() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("x,g,h,note,e,base,y,kind,id\n");
    for (int i = 0; i < 1500; i++) {
      text.append(
          "%s,%s,%s,%s,%s,%s,%s,k%s,u%s\n"
              .formatted(
                  i % 50 == 0 ? "" : random.nextInt(10),
                  "abc".charAt(random.nextInt(3)),
                  "pq".charAt(random.nextInt(2)),
                  random.nextBoolean() ? "good day" : "bad day",
                  1 + random.nextInt(3),
                  random.nextInt(2),
                  random.nextInt(4),
                  random.nextInt(3),
                  i % 700));
    }
    rows = Files.writeString(folder.resolve("rows.csv"), text);
    fresh = Files.writeString(folder.resolve("new.csv"), NEW_ROWS);
  }

  private static Path train(String formula, String options) {
    Path model = folder.resolve("model");
    Cli.run(
            "train",
            "--overwrite " + options,
            "--formula",
            formula,
            "--input",
            rows,
            "--output",
            model)
        .succeeded();
    return model;
  }

  private static Cli predict(Path model, Path input, String options) {
    return Cli.run(
        "predict",
        "--overwrite " + options,
        "--model",
        model,
        "--input",
        input,
        "--output",
        folder.resolve("scored"));
  }

  private static List<Map<String, String>> scored(Path model, Path input, String options)
      throws IOException {
    predict(model, input, options).succeeded();
    return Cli.table(folder.resolve("scored"));
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static double margin(Map<String, String> row, String ending) {
    return row.keySet().stream()
        .filter(name -> name.startsWith("contribution_") && name.endsWith(ending))
        .mapToDouble(name -> number(row, name))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"y ~ bs(x) + g * h + base + words(note)", "y ~ g:h + x:g + hash(g:h, bits = 10)"})
  void contributionsSumToTheMarginWithAnExposureAndUnseenLevels(String formula) throws IOException {
    Path model = train(formula, "--loss poisson --exposure e --reg-param 0.001");

    for (Map<String, String> row : scored(model, fresh, "--explain")) {
      assertThat(margin(row, "")).isCloseTo(Math.log(number(row, "prediction")), within(1e-12));
      assertThat(number(row, "contribution_offset"))
          .isCloseTo(Math.log(number(row, "e")), within(1e-15));
    }
    assertThat(Cli.table(model.resolve("effects.csv")))
        .isNotEmpty()
        .allMatch(row -> row.get("lower").isEmpty());
    assertThat(predict(model, fresh, "--interval 0.95").refusal()).contains("--standard-errors");
  }

  @Test
  void eachClassHasContributionsOfItsOwn() throws IOException {
    Path model = train("kind ~ x + g * h + id", "--reg-param 0.01");
    Path input =
        Files.writeString(folder.resolve("ids.csv"), "x,g,h,id\n1,a,p,u3\n2,unseen,q,nobody\n");

    for (Map<String, String> row : scored(model, input, "--explain")) {
      assertThat(margin(row, "_k2") - margin(row, "_k0"))
          .isCloseTo(
              Math.log(number(row, "probability_k2") / number(row, "probability_k0")),
              within(1e-12));
    }
    assertThat(predict(model, input, "--interval 0.95").refusal()).contains("multinomial");
    // Of 700 levels, only the extremes are listed.
    List<Map<String, String>> ids =
        Cli.table(model.resolve("effects.csv")).stream()
            .filter(row -> row.get("term").equals("id"))
            .toList();
    double greatest =
        Cli.table(model.resolve("coefficients.csv")).stream()
            .filter(row -> row.get("feature").startsWith("id="))
            .mapToDouble(row -> number(row, "coefficient"))
            .max()
            .orElseThrow();
    assertThat(ids).hasSizeBetween(150, 300).anyMatch(row -> number(row, "effect") == greatest);
    assertThat(ids.get(0)).containsEntry("class", "k0");
  }

  @Test
  void aReleasedModelExplainsItselfButHasNoInterval() throws IOException {
    Path model = Path.of("tests-data/format-2/release-1.1.0/outputs/exposure");
    Path input = Path.of("tests-data/format-1/release-1.0.0/rows.csv");

    assertThat(scored(model, input, "--explain"))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(margin(row, ""))
                    .isCloseTo(Math.log(number(row, "prediction")), within(1e-12)));
    assertThat(predict(model, input, "--interval 0.95").refusal())
        .contains("no covariance", "release 2.0");
  }

  /** The effects are what the predictions show, and a surface has the curves that it implies. */
  @Test
  void aSmoothsEffectsAreTheDifferencesOfItsPredictions() throws IOException {
    Path model =
        train(
            "I(y + x * e) ~ s(x, e, k = c(5, 4)) + h",
            "--loss squared --standard-errors model --skip-unlabelled");
    Map<String, Map<String, String>> effects = new HashMap<>();
    Cli.table(model.resolve("effects.csv")).forEach(row -> effects.put(row.get("value"), row));
    Path input = Files.writeString(folder.resolve("two.csv"), "x,e,h\n1,1,p\n8,3,p\n");
    List<Map<String, String>> two = scored(model, input, "--explain");
    Map<String, String> low = effects.get("x=1:e=1");
    Map<String, String> high = effects.get("x=8:e=3");

    for (String column : List.of("prediction", "contribution_" + low.get("term"))) {
      assertThat(number(high, "effect") - number(low, "effect"))
          .isCloseTo(number(two.get(1), column) - number(two.get(0), column), within(1e-9));
    }
    // The label's mean is 1.5 + x e, and that of x e over the rows is near 9.
    assertThat(number(high, "effect"))
        .isCloseTo(24 - 9, within(0.5))
        .isStrictlyBetween(number(high, "lower"), number(high, "upper"));
  }

  /**
   * The label's slope in x is the number of the weekday, from 1 on Monday, and 10 more in three
   * rows.
   */
  @Test
  void aNumberHasACurveForEachWeekdayAndForARareFlag() throws IOException {
    StringBuilder text = new StringBuilder("day,x,rare,y\n");
    for (int i = 0; i < 70; i++) {
      LocalDate day = LocalDate.of(2024, 1, 4).plusDays(i);
      int rare = i == 13 || i == 24 || i == 35 ? 1 : 0;
      int slope = day.getDayOfWeek().getValue() + 10 * rare;
      text.append("%s,%s,%s,%s\n".formatted(day, i % 5, rare, i % 5 * slope));
    }
    Path input = Files.writeString(folder.resolve("days.csv"), text);
    Path model = folder.resolve("days");
    Cli.run(
            "train",
            "--loss squared --formula y~weekday(day):x+x:rare --input",
            input,
            "--output",
            model)
        .succeeded();
    List<Map<String, String>> effects = Cli.table(model.resolve("effects.csv"));
    Map<String, Double> byValue = new HashMap<>();
    effects.forEach(row -> byValue.put(row.get("value"), number(row, "effect")));
    assertThat(byValue.get("x=4:rare=1") - byValue.get("x=4:rare=0")).isCloseTo(40, within(1e-6));
    List<Map<String, String>> ends =
        effects.stream().filter(row -> row.get("value").startsWith("x=4:day")).toList();
    assertThat(ends).hasSize(7);
    assertThat(ends.get(4)).containsEntry("value", "x=4:day.weekday=Fri");
    for (int day = 1; day <= 7; day++) {
      assertThat(number(ends.get(day - 1), "effect")).isCloseTo((4 - 2) * day, within(1e-6));
    }

    // Each day has one row, which says nothing of a difference's noise.
    JsonNode alone =
        Cli.run("evaluate", "--json --by day --model", model, "--model", model, "--input", input)
            .json()
            .at("/groups/0/models/1/difference");
    assertThat(alone.get("estimate").isNumber()).isTrue();
    assertThat(alone.get("upper").isNull()).isTrue();
  }

  @Test
  void entitiesContributeTheirEffects() throws IOException {
    Path model = train("y ~ e + (1 + base || g)", "--loss poisson --standard-errors model");
    List<Map<String, String>> scored = scored(model, fresh, "--explain --interval 0.95");
    for (Map<String, String> row : scored) {
      assertThat(margin(row, "")).isCloseTo(Math.log(number(row, "prediction")), within(1e-12));
      assertThat(number(row, "prediction"))
          .isStrictlyBetween(number(row, "lower"), number(row, "upper"));
    }
    assertThat(number(scored.get(1), "contribution_g")).isZero();
    assertThat(model.resolve("report.html")).content().contains("<td>g:base</td>", "Laplace");

    model = train("y ~ e | g", "--loss squared --standard-errors model");
    for (Map<String, String> row : scored(model, fresh, "--explain")) {
      assertThat(margin(row, "")).isCloseTo(number(row, "prediction"), within(1e-12));
    }
    assertThat(predict(model, fresh, "--interval 0.95").refusal()).contains("absorbed", "'g'");
    // Under the identity link, a slope's error owes nothing to the absorbed effects.
    Dataset<Row> table = LocalSpark.session().read().option("header", true).csv(rows.toString());
    assertThat(
            RpdgFormulaModel.load(model.toString())
                .marginalEffects(table)
                .first()
                .<Double>getAs("stdError"))
        .isCloseTo(
            number(Cli.table(model.resolve("inference.csv")).get(0), "stdError"), within(1e-12));
  }

  @Test
  void aGroupContributesItsDifferenceFromTheModelOfAllRows() throws IOException {
    Path model = train("y ~ e", "--loss squared --standard-errors model --by g");

    for (Map<String, String> row : scored(model, fresh, "--explain")) {
      assertThat(margin(row, "")).isCloseTo(number(row, "prediction"), within(1e-12));
      assertThat(number(row, "contribution_g") == 0).isEqualTo(row.get("g").equals("unseen"));
    }
    assertThat(predict(model, fresh, "--interval 0.95").refusal()).contains("each value of 'g'");
    assertThat(model.resolve("report.html")).content().contains("in 3 of 3 groups");
  }

  /** Least squares predicts the mean of all labels for it, whose variance is known. */
  @Test
  void anUnseenLevelHasTheIntervalOfTheLevelsMixture() throws IOException {
    Path model = train("y ~ g", "--loss squared --standard-errors model");
    Map<String, String> row = scored(model, fresh, "--interval 0.95").get(1);
    double dispersion = Cli.summary(model).at("/inference/dispersion").doubleValue();

    // The 97.5% point of Student's law with 1,497 degrees of freedom.
    assertThat(number(row, "upper") - number(row, "prediction"))
        .isCloseTo(1.961550 * Math.sqrt(dispersion / 1500), within(1e-7));

    Path covariance = model.resolve("covariance.bin");
    byte[] bytes = Files.readAllBytes(covariance);
    Files.deleteIfExists(model.resolve(".covariance.bin.crc"));
    Files.write(covariance, Arrays.copyOf(bytes, bytes.length - 9));
    assertThat(predict(model, fresh, "--interval 0.95").refusal())
        .contains("covariance.bin is damaged");
  }
}
