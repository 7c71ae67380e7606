package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.testing.RealData;
import rpdg.testing.Rscript;

/** Holds fits to those of lme4 and fixest, which {@code tests-data/entities.R} has recorded. */
class EntityReferenceTest {
  @TempDir static Path folder;

  @TempDir Path scratch;

  record Recorded(String table, String formula, String flags) {}

  static Stream<Arguments> recorded() throws IOException {
    Map<Recorded, Map<String, Double>> fits = new LinkedHashMap<>();
    for (Map<String, String> row : Cli.table(Path.of("tests-data/entities-expected.csv"))) {
      fits.computeIfAbsent(
              new Recorded(row.get("table"), row.get("formula"), row.get("flags")),
              absent -> new LinkedHashMap<>())
          .put(row.get("figure"), Double.valueOf(row.get("value")));
    }
    return fits.entrySet().stream().map(fit -> Arguments.of(fit.getKey(), fit.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("recorded")
  void agreesWithR(Recorded fit, Map<String, Double> expected) throws IOException {
    Path table = folder.resolve(fit.table + ".csv");
    if (!Files.exists(table)) {
      Files.writeString(
          folder.resolve("entities.R"), Files.readString(Path.of("tests-data/entities.R")));
      Rscript.run(
          folder,
          "if (!requireNamespace('lme4')) quit()\ncommandArgs <- function(...) 'tables'\nsource('entities.R')\n");
    }
    assumeTrue(Files.exists(table), "R's lme4 is not installed");
    Map<String, Double> found = figures(table, fit.formula, fit.flags);
    boolean random =
        fit.flags.contains("model")
            && expected.keySet().stream().anyMatch(key -> key.startsWith("variance"));
    SoftAssertions all = new SoftAssertions();
    expected.forEach(
        (figure, value) -> {
          double unit =
              figure.startsWith("coefficient")
                  ? expected.get(figure.replace("coefficient", "stdError"))
                  : value;
          double share = !random ? figure.startsWith("stdError") ? 1e-5 : 1e-6 : 2e-3;
          all.assertThat(found.get(figure)).as(figure).isCloseTo(value, within(share * unit));
        });
    all.assertAll();
  }

  @Test
  void tradeIsAsInFixestsWalkthrough() throws IOException {
    Map<String, Double> found =
        figures(
            RealData.file("trade.csv.gz"),
            "Euros ~ log_dist | Origin + Destination + Product + Year",
            "--loss poisson --cluster Origin");
    assertThat(found.get("coefficient log_dist")).isCloseTo(-1.527874371, within(1e-8));
    assertThat(found.get("stdError log_dist")).isCloseTo(0.1156778436, within(1e-6));
  }

  /**
   * The published fit is by maximum likelihood, which on so many rows is near the restricted one.
   */
  @Test
  void instevalIsAsInLme4() throws IOException {
    Map<String, Double> found =
        figures(
            RealData.file("insteval.csv.gz"),
            "y ~ service + (1 | s) + (1 | d) + (1 | dept)",
            "--loss squared --standard-errors model");
    Map.of(
            "coefficient service",
            -0.0925885,
            "stdError service",
            0.0133832,
            "variance s",
            0.105968,
            "variance d",
            0.265207,
            "variance residual",
            1.386490)
        .forEach(
            (figure, value) ->
                assertThat(found.get(figure))
                    .as(figure)
                    .isCloseTo(value, within(1e-3 * Math.abs(value))));
  }

  private Map<String, Double> figures(Path input, String formula, String flags) throws IOException {
    Path output = scratch.resolve("out");
    Cli.run("train", "--input", input, "--formula", formula, flags, "--output", output).succeeded();
    JsonNode summary = Cli.summary(output);
    assertThat(summary.get("stopReason").asText()).isEqualTo("gap");
    Map<String, Double> found = new HashMap<>();
    for (Map<String, String> row : Cli.table(output.resolve("inference.csv"))) {
      for (String column : List.of("coefficient", "stdError")) {
        found.put(
            column + " " + row.get("feature").toLowerCase(Locale.ROOT),
            NumberUtils.toDouble(row.get(column), Double.NaN));
      }
    }
    JsonNode variances = summary.path("variances");
    variances
        .fieldNames()
        .forEachRemaining(name -> found.put("variance " + name, variances.get(name).asDouble()));
    found.put("rows", summary.get("rows").asDouble());
    found.put("withinR2", summary.path("absorbed").path("withinR2").asDouble());
    return found;
  }
}
