package rpdg.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;
import rpdg.ml.Inference;
import rpdg.ml.RpdgLinearRegression;

/** Clustered errors for 10 million rows, whose million clusters each span ten partitions. */
public final class ManyClusters {
  private static final int CLUSTERS = DataSets.rows(1_000_000);
  private static final int MEMBERS = 10;
  private static final int WIDTH = 10;

  private ManyClusters() {}

  public static void main(String[] none) throws IOException {
    try (SparkSession spark = Harness.spark()) {
      long rows = (long) CLUSTERS * MEMBERS;
      StructType schema =
          new StructType()
              .add("label", DataTypes.DoubleType)
              .add("features", SQLDataTypes.VectorType())
              .add("cluster", DataTypes.LongType);
      Dataset<Row> data =
          spark.createDataFrame(
              spark.range(0, rows, 1, 40).javaRDD().map(ManyClusters::draw), schema);
      Timed<Inference> fit =
          Harness.once(
              () ->
                  FitSummary.of(new RpdgLinearRegression().setClusterCol("cluster").fit(data))
                      .inference()
                      .orElseThrow());
      // A row's score has the variance 4, and two of one cluster have the covariance 1.
      double theory = Math.sqrt(CLUSTERS * MEMBERS * (4.0 + MEMBERS - 1)) / (2.0 * (double) rows);
      Harness.printHeader(
          "Master", "Driver, MB", "Rows", "Clusters", "Seconds", "Error over theory's");
      Harness.printRow(
          Harness.master(),
          Runtime.getRuntime().maxMemory() >> 20,
          rows,
          fit.result().clusters(),
          fit.seconds(),
          Float.toString((float) (fit.result().estimate(0).stdError() / theory)));
    }
  }

  /** Each feature, and the noise, is one normal draw for the cluster plus one for the row. */
  private static Row draw(long row) {
    long cluster = row % CLUSTERS;
    SplittableRandom shared = new SplittableRandom(-1 - cluster);
    SplittableRandom own = new SplittableRandom(row);
    double[] x = new double[WIDTH];
    Arrays.setAll(x, j -> shared.nextGaussian() + own.nextGaussian());
    return RowFactory.create(
        x[0] + shared.nextGaussian() + own.nextGaussian(), Vectors.dense(x), cluster);
  }
}
