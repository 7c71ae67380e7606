package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Held-out errors, against those that folds/reference.py got from scikit-learn and glmnet on the
 * same folds.
 */
class FoldReferenceTest {
  private static final Path ROWS = Path.of("src/test/resources/rpdg/cli/folds/rows.csv");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "folds/errors.csv", numLinesToSkip = 1)
  void theErrorsAreThoseOfOtherSolvers(String options, String errors, String stdErrors)
      throws IOException {
    Path output = folder.resolve("out");
    Cli.run(
            "train",
            "--input",
            ROWS,
            "--output",
            output,
            "--features x0,x1,x2,x3,x4,x5 --weight weight --fold-column fold --reg-param 0.3,0.03,0.003",
            options)
        .succeeded();

    List<Map<String, String>> table = Cli.table(output.resolve("folds.csv"));
    assertThat(column(table, "error")).containsExactly(numbers(errors), within(1e-4));
    assertThat(column(table, "stdError")).containsExactly(numbers(stdErrors), within(1e-4));
  }

  /** The reference here is two plain fits, each of one half, measured on the other half. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--loss huber --label real --elastic-net-param 0.5",
        "--loss squared --label real --no-intercept --lower-bound x4=0.1",
        "--loss hinge --label binary --tol 1e-8",
        "--loss logistic --label binary --link probit",
        "--loss negative-binomial --label count --exposure years",
        "--loss squared --label count --link log"
      })
  void aFoldsErrorIsThatOfAFitOfItsTrainingRowsAlone(String model) throws IOException {
    List<String> lines = Files.readAllLines(ROWS);
    List<String> marked = new ArrayList<>(List.of(lines.get(0) + ",half"));
    // Columns 4 and 5 vary in only one half.
    lines.stream()
        .skip(1)
        .forEach(line -> marked.add(line + "," + (line.split(",", -1)[8].compareTo("2") < 0)));
    Path[] halves = new Path[2];
    for (int k = 0; k < 2; k++) {
      String other = "," + (k == 0);
      halves[k] =
          Files.write(
              folder.resolve(k + ".csv"),
              marked.stream().filter(line -> !line.endsWith(other)).toList());
    }
    String options =
        model
            + (model.contains("--tol") ? "" : " --tol 1e-12")
            + " --features x0,x1,x3,x4,x5 --reg-param 0.05 --overwrite";
    Path output = folder.resolve("out");
    Cli.run(
            "train",
            "--input",
            Files.write(folder.resolve("all.csv"), marked),
            "--fold-column half --output",
            output,
            options)
        .succeeded();
    JsonNode folds = Cli.summary(output).get("crossValidation");

    String measure = folds.get("measure").asText();
    double power = measure.equals("rmse") ? 2 : 1;
    double sum = 0;
    for (int k = 0; k < 2; k++) {
      Cli.run(
              "train",
              "--input",
              halves[k],
              "--validation",
              halves[1 - k],
              "--output",
              output,
              options)
          .succeeded();
      JsonNode alone = Cli.summary(output).at("/metrics/validation");
      sum += alone.get("rows").asInt() * Math.pow(alone.get(measure).asDouble(), power);
    }
    assertThat(folds.get("error").asDouble())
        .isCloseTo(Math.pow(sum / (lines.size() - 1), 1 / power), within(1e-4));
  }

  private static double[] column(List<Map<String, String>> table, String name) {
    return table.stream().map(row -> row.get(name)).mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] numbers(String spaced) {
    return Stream.of(spaced.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
