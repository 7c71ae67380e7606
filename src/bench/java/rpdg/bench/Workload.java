package rpdg.bench;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.testing.PublicData;

/** A problem to time: a data set by name, and a model with an intercept. */
record Workload(
    String name, String data, Loss loss, double regParam, double l1Share, boolean standardize) {

  enum Loss {
    LOGISTIC,
    HINGE,
    SQUARED
  }

  static final List<Workload> ALL =
      List.of(
          new Workload("a9a-ridge", "a9a", Loss.LOGISTIC, 1e-5, 0, true),
          new Workload("a9a-lasso", "a9a", Loss.LOGISTIC, 1e-4, 1, true),
          new Workload("a9a-hinge", "a9a", Loss.HINGE, 1e-4, 0, true),
          new Workload("w8a-ridge", "w8a", Loss.LOGISTIC, 1e-5, 0, true),
          new Workload("w8a-lasso", "w8a", Loss.LOGISTIC, 1e-4, 1, true),
          new Workload("20news-ridge", "20news-binary", Loss.LOGISTIC, 1e-5, 0, false),
          new Workload("20news-hinge", "20news-binary", Loss.HINGE, 1e-4, 0, false),
          new Workload("fashion-ridge", "fashion", Loss.LOGISTIC, 1e-4, 0, true),
          new Workload("fashion-lasso", "fashion", Loss.LOGISTIC, 1e-4, 1, true),
          new Workload("fashion-10", "fashion-10", Loss.LOGISTIC, 1e-3, 0, true),
          new Workload("clicks", "clicks", Loss.LOGISTIC, 1e-6, 0, false),
          new Workload("tall-logistic", "tall-logistic", Loss.LOGISTIC, 1e-5, 0, true),
          new Workload("tall-squared", "tall-squared", Loss.SQUARED, 1e-5, 0, true),
          new Workload("easy", "easy", Loss.LOGISTIC, 1e-2, 0, true));

  static Workload named(String name) {
    return ALL.stream()
        .filter(workload -> workload.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    name + " is not among " + ALL.stream().map(Workload::name).toList()));
  }

  /** The relative error to reach. */
  double accuracy() {
    return loss == Loss.HINGE ? 1e-4 : 1e-6;
  }

  /** The data, cached and counted. */
  Dataset<Row> load(SparkSession spark) {
    Dataset<Row> frame =
        switch (data) {
          case "fashion" -> PublicData.fashion(spark, false);
          case "fashion-10" -> PublicData.fashion(spark, true);
          case "clicks" ->
              Generated.clicks(spark, 1_000_000, Generated.CLICK_FIELDS, PublicData.PARTITIONS);
          case "tall-logistic" -> Generated.dense(spark, 2_000_000, 100, 0.95, true);
          case "tall-squared" -> Generated.dense(spark, 2_000_000, 100, 0.95, false);
          case "easy" -> Generated.dense(spark, 500_000, 20, 0, true);
          default -> PublicData.libsvm(spark, file());
        };
    frame.cache().count();
    return frame;
  }

  private Path file() {
    String folder = System.getProperty("rpdg.data", "");
    if (folder.isBlank()) {
      throw new IllegalArgumentException("Set RPDG_DATA to the folder with " + data + ".libsvm.gz");
    }
    return Path.of(folder, data + ".libsvm.gz").toAbsolutePath();
  }
}
