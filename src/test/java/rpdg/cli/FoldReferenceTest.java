package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Held-out errors, against those that folds/reference.py got from scikit-learn and glmnet on the
 * same folds.
 */
class FoldReferenceTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "folds/errors.csv", numLinesToSkip = 1)
  void theErrorsAreThoseOfOtherSolvers(String options, String errors, String stdErrors)
      throws IOException {
    Path output = folder.resolve("out");
    Cli.run(
            "train",
            "--input src/test/resources/rpdg/cli/folds/rows.csv",
            "--output",
            output,
            "--features x0,x1,x2,x3,x4,x5 --weight weight --fold-column fold --reg-param 0.3,0.03,0.003",
            options)
        .succeeded();

    List<Map<String, String>> table = Cli.table(output.resolve("folds.csv"));
    assertThat(column(table, "error")).containsExactly(numbers(errors), within(1e-4));
    assertThat(column(table, "stdError")).containsExactly(numbers(stdErrors), within(1e-4));
  }

  private static double[] column(List<Map<String, String>> table, String name) {
    return table.stream().map(row -> row.get(name)).mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] numbers(String spaced) {
    return Stream.of(spaced.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
