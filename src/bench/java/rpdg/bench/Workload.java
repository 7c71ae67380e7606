package rpdg.bench;

import org.apache.spark.ml.Estimator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A problem to time: one of the {@link DataSets} by name, and a model with an intercept. */
public record Workload(
    String name, String data, LossKind loss, double regParam, double l1Share, boolean standardize) {

  /** Logistic is multinomial where there are over two classes. Poisson has an offset. */
  public enum LossKind {
    LOGISTIC,
    HINGE,
    SQUARED,
    POISSON
  }

  /** The relative error to reach. */
  public double accuracy() {
    return loss == LossKind.HINGE ? 1e-4 : 1e-6;
  }

  /** The data, cached and counted. */
  public Dataset<Row> load(SparkSession spark) {
    Dataset<Row> frame = DataSets.named(spark, data).cache();
    frame.count();
    return frame;
  }

  /** Our estimator, with default options. */
  public Estimator<?> estimator() {
    return Fitters.ours(this);
  }

  public Workload withRegParam(double value) {
    return new Workload(name, data, loss, value, l1Share, standardize);
  }
}
