package rpdg.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.RpdgFormula;
import rpdg.option.Host;

/**
 * Crossed random effects of 5 million users and 100,000 items, and of a tenth of each, from Parquet
 * to Parquet.
 */
public final class ManyEntities {
  private static final int ROWS = DataSets.rows(20_000_000);

  private ManyEntities() {}

  public static void main(String[] none) throws IOException {
    Path folder = Files.createTempDirectory("rpdg-entities");
    try (SparkSession spark = Harness.spark()) {
      Harness.printHeader(
          "Master",
          "Driver, MB",
          "Rows",
          "Entities",
          "Seconds",
          "In the solver",
          "Passes",
          "Ending",
          "Variances");
      // The first is to warm up.
      for (int rows : new int[] {ROWS / 50, ROWS / 10, ROWS}) {
        String input = folder.resolve("rows-" + rows).toString();
        draw(spark, rows).write().parquet(input);
        Timed<Map<String, Object>> fit =
            Harness.once(() -> fit(spark.read().parquet(input), input + "-model"));
        Map<String, Object> summary = fit.result();
        Harness.printRow(
            Harness.master(),
            Runtime.getRuntime().maxMemory() >> 20,
            rows,
            summary.get("entities"),
            fit.seconds(),
            summary.get("fitSeconds"),
            summary.get("passes"),
            summary.get("stopReason"),
            summary.get("variances"));
      }
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  /**
   * The users' effects have the variance 0.25, the items' 0.49, and the noise 1. Each user has four
   * rows.
   */
  private static Dataset<Row> draw(SparkSession spark, int rows) {
    return spark
        .range(0, rows, 1, 8)
        .selectExpr(
            "id % " + rows / 4 + " AS user",
            "pmod(xxhash64(id), " + rows / 200 + ") AS item",
            "randn(100) AS x1",
            "randn(200) AS x2")
        .selectExpr(
            "*",
            "x1 - x2 + 0.5 * "
                + effect("user")
                + " + 0.7 * "
                + effect("item")
                + " + randn(300) AS y");
  }

  /** A draw of variance 1 that depends only on an entity. */
  private static String effect(String column) {
    return "sqrt(3) * xxhash64(%s, '%s') / pow(2, 63)".formatted(column, column);
  }

  private static Map<String, Object> fit(Dataset<Row> rows, String output) {
    RpdgFormula estimator =
        new RpdgFormula().setFormula("y ~ x1 + x2 + (1 | user) + (1 | item)").setLoss("squared");
    return estimator.model(estimator.run(rows, Host.TRAIN, Map.of("output", output))).summary();
  }
}
