package rpdg.bench;

import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;

/**
 * Synthetic text at one and ten times the rows. submit/bench gives it executors and a small driver.
 */
public final class ScaleOut {
  private static final int FACTOR = 10;

  private ScaleOut() {}

  public static void main(String[] none) throws IOException {
    int rows = DataSets.rows(SyntheticText.ROWS);
    try (SparkSession spark = Harness.spark()) {
      System.out.printf(
          "%s, with a driver heap of %d MB.%n",
          Harness.master(), Runtime.getRuntime().maxMemory() >> 20);
      List<Timed<FitSummary>> small = fits(spark, rows, true);
      List<Timed<FitSummary>> large = fits(spark, FACTOR * rows, false);
      Harness.printHeader(
          "Workload",
          "%,d rows: s (passes)".formatted(rows),
          "Stop reason",
          "%,d rows: s (passes)".formatted(FACTOR * rows),
          "Stop reason",
          "Ratio");
      for (int i = 0; i < small.size(); i++) {
        Harness.printRow(
            Workloads.SCALE_OUT.get(i).name(),
            Harness.cost(small.get(i).seconds(), small.get(i).result().passes()),
            small.get(i).result().stopReason(),
            Harness.cost(large.get(i).seconds(), large.get(i).result().passes()),
            large.get(i).result().stopReason(),
            large.get(i).seconds() / small.get(i).seconds());
      }
    }
  }

  /** Cold JVMs would slow the small fits, and so flatter the ratio. */
  private static List<Timed<FitSummary>> fits(SparkSession spark, int rows, boolean warmUp) {
    Dataset<Row> data = SyntheticText.draw(spark, rows).cache();
    data.count();
    if (warmUp) {
      Workloads.SCALE_OUT.forEach(
          w -> Harness.warmUp(15 * DataSets.SHARE, () -> Fitters.fit(w, data)));
    }
    List<Timed<FitSummary>> fits = Workloads.SCALE_OUT.stream().map(w -> fit(w, data)).toList();
    data.unpersist(true);
    return fits;
  }

  private static Timed<FitSummary> fit(Workload workload, Dataset<Row> data) {
    Timed<Model<?>> fit = Harness.settled(3, 15, () -> workload.estimator().fit(data));
    Timed<FitSummary> result = new Timed<>(FitSummary.of(fit.result()), fit.seconds());
    System.err.println(workload.name() + ": " + result);
    return result;
  }
}
