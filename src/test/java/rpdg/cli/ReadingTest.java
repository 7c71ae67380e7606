package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.ml.RpdgFormulaModel;
import rpdg.terms.cell.Words;
import rpdg.testing.LocalSpark;
import rpdg.testing.Rscript;

/** Effects, intervals, marginal effects and evaluations, against R's. */
class ReadingTest {
  private static final double CLOSE = 1e-6;

  @TempDir static Path folder;
  private static Path rows;

  @BeforeAll
  static void fit() throws IOException {
    Rscript.run(folder, Files.readString(Path.of("src/test/resources/rpdg/cli/reading.R")));
    rows = folder.resolve("rows.csv");
    String counts = "--loss poisson --exposure e --standard-errors model";
    train("counts", "y ~ bs(x, knots = c(35, 50)) + log(z) + g", counts);
    train("plain", "y ~ x + g", counts);
    train("chance", "flag ~ x * g + I(x^2)", "--standard-errors robust");
    train("amounts", "amount ~ x + g", "--loss gamma --link inverse --standard-errors model");
    train("line", "amount ~ x + z + g", "--loss squared --standard-errors model");
  }

  private static void train(String name, String formula, String options) {
    Cli.run(
            "train",
            "--tol 1e-14 " + options,
            "--formula",
            formula,
            "--input",
            rows,
            "--output",
            folder.resolve(name))
        .succeeded();
  }

  private static List<Map<String, String>> predict(String model, String options)
      throws IOException {
    Path scored = folder.resolve("scored");
    Cli.run(
            "predict",
            "--overwrite " + options,
            "--model",
            folder.resolve(model),
            "--input",
            rows,
            "--output",
            scored)
        .succeeded();
    return Cli.table(scored);
  }

  private static double[] column(List<Map<String, String>> table, String name) {
    return table.stream().mapToDouble(row -> Double.parseDouble(row.get(name))).toArray();
  }

  private static double[] ofR(String file, String name) throws IOException {
    return column(Cli.table(folder.resolve(file + ".csv")), name);
  }

  private static void assertClose(double[] found, double[] expected) {
    assertThat(found).hasSameSizeAs(expected).isNotEmpty();
    for (int at = 0; at < found.length; at++) {
      assertThat(found[at]).isCloseTo(expected[at], within(CLOSE * Math.abs(expected[at]) + 1e-12));
    }
  }

  private static List<Map<String, String>> effects(String model, String term) throws IOException {
    return Cli.table(folder.resolve(model + "/effects.csv")).stream()
        .filter(row -> row.get("term").startsWith(term))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"counts", "chance", "amounts", "line"})
  void intervalsAreThoseOfR(String model) throws IOException {
    List<Map<String, String>> scored = predict(model, "--interval 0.9");
    for (String limit : List.of("lower", "upper")) {
      assertClose(column(scored, limit), ofR(model + "-limits", limit));
    }
  }

  @Test
  void contributionsAreTheTermsOfR() throws IOException {
    List<Map<String, String>> scored = predict("line", "--explain");
    for (String term : List.of("base", "x", "z", "g")) {
      assertThat(column(scored, "contribution_" + term))
          .containsExactly(ofR("line-terms", term), within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"counts", "chance"})
  void marginalEffectsAreThoseOfR(String model) throws IOException {
    Dataset<Row> table = LocalSpark.session().read().option("header", true).csv(rows.toString());
    List<Row> found =
        RpdgFormulaModel.load(folder.resolve(model).toString())
            .marginalEffects(table)
            .collectAsList();

    for (String name : List.of("effect", "stdError")) {
      assertClose(
          found.stream().mapToDouble(row -> row.getAs(name)).toArray(),
          ofR(model + "-margins", name));
    }
    assertThat(found.get(found.size() - 1).mkString(",")).startsWith("g,c,a,");
  }

  @Test
  void aSplineIsACentredCurveWithTheBandOfR() throws IOException {
    List<Map<String, String>> curve = effects("counts", "bs(");

    assertThat(curve.get(0).keySet()).containsExactly("term", "value", "effect", "lower", "upper");
    for (String name : List.of("value", "effect", "lower", "upper")) {
      assertThat(column(curve, name)).containsExactly(ofR("curve", name), within(CLOSE));
    }
    assertThat(folder.resolve("counts/report.html"))
        .content()
        .contains("Rate table", "class=\"band\"", "● actual")
        .doesNotContain(".spline", "NaN");
  }

  @Test
  void aLevelHasItsCoefficientAndItsLimits() throws IOException {
    List<Map<String, String>> levels = effects("counts", "g");
    Map<String, String> inferred =
        Cli.table(folder.resolve("counts/inference.csv")).stream()
            .filter(row -> row.get("feature").equals("g=b"))
            .findAny()
            .orElseThrow();

    assertThat(levels.get(0).values()).containsExactly("g", "a", "0.0", "0.0", "0.0");
    assertThat(levels.get(1).values())
        .containsExactly(
            "g", "b", inferred.get("coefficient"), inferred.get("lower"), inferred.get("upper"));
  }

  @Test
  void termsAreRankedByTheirSpread() throws IOException {
    double[] spreads = ofR("spreads", "spread");
    List<String> terms = List.of("x", "z", "g");
    String report = Files.readString(folder.resolve("line/report.html"));

    assertThat(effects("line", "").stream().map(row -> row.get("term")).distinct())
        .containsExactlyElementsOf(
            terms.stream()
                .sorted(Comparator.comparingDouble(term -> -spreads[terms.indexOf(term)]))
                .toList());
    assertThat(report).contains("<th>x</th><td>" + Words.number(spreads[0], 3) + "</td>");
  }

  @Test
  void aCrossWithANumberHasACurveForEachLevel() throws IOException {
    Map<String, Double> curves = new HashMap<>();
    effects("chance", "x:g")
        .forEach(row -> curves.put(row.get("value"), Double.valueOf(row.get("effect"))));

    assertThat(curves).hasSize(3 * 51);
    assertThat(curves.get("x=60:g=c") - curves.get("x=50:g=c"))
        .isCloseTo(10 * Cli.coefficients(folder.resolve("chance")).get("x:g=c"), within(1e-12));
  }

  @Test
  void evaluateComparesModelsForEachValue() throws IOException {
    Object[] command = {
      "evaluate",
      "--by w --model",
      folder.resolve("counts"),
      "--model",
      folder.resolve("plain"),
      "--input",
      rows
    };
    JsonNode json = Cli.run(ArrayUtils.add(command, "--json")).succeeded().json();
    List<JsonNode> parts = new ArrayList<>(List.of(json));
    json.get("groups").forEach(parts::add);

    for (String name : Cli.table(folder.resolve("judged.csv")).get(0).keySet()) {
      assertClose(
          parts.stream()
              .mapToDouble(part -> part.at("/models/1").findValue(name).doubleValue())
              .toArray(),
          ofR("judged", name));
    }
    assertThat(json.at("/groups/2/group").asText()).isEqualTo("3");
    assertThat(Cli.run(command).succeeded().out())
        .contains("Gini index", "95% interval")
        .containsPattern("\n3 .*plain");
  }

  @Test
  void modelsOfTwoLossesAreComparedByTheirPredictions() throws IOException {
    Function<String, Cli> against =
        other ->
            Cli.run(
                "evaluate",
                "--json --model",
                folder.resolve("line"),
                "--model",
                folder.resolve(other),
                "--input",
                rows);
    JsonNode difference = against.apply("amounts").succeeded().json().at("/models/1/difference");

    assertThat(difference.get("measure").asText()).isEqualTo("rmse");
    for (String name : List.of("estimate", "upper")) {
      assertThat(difference.get(name).doubleValue()).isCloseTo(ofR("rmse", name)[0], within(1e-8));
    }
    assertThat(against.apply("counts").refusal()).contains("'amount'", "'y'", "cannot be compared");
  }
}
