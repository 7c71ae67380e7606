package rpdg.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.testing.PublicData;

/** Spark's scheduler takes thousands of jobs to be compiled, and both sides depend on it. */
final class WarmUp {
  private static final int ROWS = 4000;

  private WarmUp() {}

  /** Small fits of each kind in turn, for about this many seconds. */
  static void run(SparkSession spark, double seconds, boolean mllibToo) {
    Dataset<Row> dense = Generated.dense(spark, ROWS, 20, 0.9, true).cache();
    Dataset<Row> sparse =
        Generated.clicks(spark, ROWS, new int[] {5, 50, 500, 5000}, PublicData.PARTITIONS).cache();
    Dataset<Row> classes = Generated.heavyTails(spark, ROWS, false).cache();
    List<Supplier<?>> fits = new ArrayList<>();
    for (Dataset<Row> data : List.of(dense, sparse, classes)) {
      for (Workload kind : Workloads.select(List.of(data == classes ? "a9a-ridge" : "a9a-.*"))) {
        Workload workload = kind.withRegParam(1e-2);
        fits.add(() -> Fitters.with(workload.estimator(), "maxIter", 30).fit(data));
        if (mllibToo) {
          fits.add(() -> Fitters.mllib(workload, 10).fit(data));
        }
      }
    }
    double spent = 0;
    for (int i = 0; spent < seconds; i++) {
      spent += Harness.once(fits.get(i % fits.size())).seconds();
    }
    List.of(dense, sparse, classes).forEach(data -> data.unpersist(true));
  }
}
