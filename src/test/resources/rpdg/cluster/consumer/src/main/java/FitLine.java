import static org.apache.spark.ml.functions.array_to_vector;
import static org.apache.spark.sql.functions.col;

import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.ml.RpdgLinearRegression;

/** Fits y = 3x + 1. */
public final class FitLine {
  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder().master("local[1]").config("spark.ui.enabled", false).getOrCreate();
    Dataset<Row> rows =
        spark
            .range(10)
            .selectExpr("array(double(id)) as x", "double(3 * id + 1) as label")
            .withColumn("features", array_to_vector(col("x")));
    LinearRegressionModel model = new RpdgLinearRegression().fit(rows);
    System.out.println(
        "y = "
            + Math.round(model.coefficients().apply(0))
            + "x + "
            + Math.round(model.intercept()));
    spark.stop();
  }
}
