package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.problem.BadInputException;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.testing.LocalSpark;

/** Reads inputs as {@code train} does, from the same options, without fitting. */
public abstract class InputTest {
  @TempDir protected Path folder;
  protected SparkSession spark = LocalSpark.session();
  private final List<PreparedData> opened = new ArrayList<>();

  protected Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  protected Path csv(String text) throws IOException {
    return file("table.csv", text);
  }

  /** The options are separated by spaces. */
  protected PreparedData read(Object input, String options) {
    List<String> args = new ArrayList<>(List.of("--input", input.toString()));
    args.addAll(options.isEmpty() ? List.of() : List.of(options.split(" ")));
    return closedLater(Cli.request(args.toArray(String[]::new)).load(SparkHandle.of(spark)));
  }

  protected PreparedData score(Path input, PreparedData training) {
    return closedLater(
        PreparedData.forScoring(
            SparkHandle.of(spark),
            input.toString(),
            InputOptions.DEFAULT,
            training.preparation(),
            true));
  }

  private PreparedData closedLater(PreparedData data) {
    opened.add(data);
    return data;
  }

  @AfterEach
  void releaseRows() {
    opened.forEach(PreparedData::close);
  }

  protected static List<String> names(PreparedData data) {
    Design design = data.preparation().design();
    return IntStream.range(0, design.width()).mapToObj(design::feature).toList();
  }

  /** Each row's features, and then its label. */
  protected static double[][] rows(PreparedData data) {
    return data.rows().collect().stream().map(InputTest::values).toArray(double[][]::new);
  }

  private static double[] values(Observation row) {
    double[] values = Arrays.copyOf(row.features.toArray(), row.features.size() + 1);
    values[row.features.size()] = row.label;
    return values;
  }

  protected static String refusal(ThrowingCallable reading) {
    Throwable thrown = catchThrowable(reading);
    assertThat(thrown).isInstanceOf(BadInputException.class);
    return thrown.getMessage();
  }
}
