package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.ml.PipelineModel;
import org.junit.jupiter.api.io.TempDir;
import rpdg.testing.LocalSpark;

/** Trains on a table of the test's own, and scores in both ways. */
abstract class ScoredFit {
  @TempDir Path folder;

  Cli train(String rows, String options) throws IOException {
    Path input = Files.writeString(folder.resolve("rows.csv"), rows);
    return Cli.run("train", "--overwrite " + options, "--input", input, "--output", fit());
  }

  Path fit() {
    return folder.resolve("fit");
  }

  Cli predict(String rows) throws IOException {
    Path input = Files.writeString(folder.resolve("new.csv"), rows);
    return Cli.run(
        "predict",
        "--overwrite --model",
        fit(),
        "--input",
        input,
        "--output",
        folder.resolve("scored"));
  }

  /** Those of predict, which model/ must share. */
  double[] predictions(String rows) throws IOException {
    predict(rows).succeeded();
    double[] own =
        Cli.table(folder.resolve("scored")).stream()
            .mapToDouble(row -> Double.parseDouble(row.get("prediction")))
            .toArray();
    String input = folder.resolve("new.csv").toString();
    double[] stock =
        PipelineModel.load(fit().resolve("model").toString())
            .transform(LocalSpark.session().read().option("header", true).csv(input))
            .select("prediction")
            .collectAsList()
            .stream()
            .mapToDouble(row -> row.getDouble(0))
            .toArray();
    assertThat(stock).containsExactly(own, within(1e-8));
    return own;
  }
}
