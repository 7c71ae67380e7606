package rpdg.ml;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Scores with a saved pipeline. It uses only Spark, so it can run where this library is absent. */
final class StockScorer {
  private StockScorer() {}

  /** Reads the pipeline in the given folder's "model", and writes "scores" beside it. */
  public static void main(String[] args) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    try {
      PipelineModel model = PipelineModel.load(Path.of(args[0], "model").toString());
      Files.write(Path.of(args[0], "scores"), scores(model, spark));
    } finally {
      spark.stop();
    }
  }

  static Dataset<Row> table(SparkSession spark) {
    return spark
        .range(0, 30, 1, 1)
        .selectExpr(
            "sin(id) as a",
            "cos(3 * id) as b",
            "int(sin(id) + sin(7 * id) > 0) as label",
            "id % 3 as class");
  }

  static List<String> scores(PipelineModel model, SparkSession spark) {
    return model.transform(table(spark)).collectAsList().stream().map(Row::toString).toList();
  }
}
