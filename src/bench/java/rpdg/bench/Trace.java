package rpdg.bench;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;

/** Fits workloads once, with no warm-up and no peer. {@code --stages} prints every stage too. */
public final class Trace {
  private Trace() {}

  public static void main(String[] arguments) {
    List<String> words = new ArrayList<>(List.of(arguments));
    boolean stages = words.remove("--stages");
    List<Workload> workloads = Workloads.select(words);
    SparkSession spark = Harness.spark();
    Harness.forEach(spark, workloads, (workload, data) -> fit(workload, data, stages));
    spark.stop();
  }

  private static void fit(Workload workload, Dataset<Row> data, boolean stages) {
    Timed<List<? extends Model<?>>> fit = Harness.once(() -> Fitters.fit(workload, data));
    System.out.println(workload.name() + ": " + Harness.figure(fit.seconds()) + " s");
    for (Model<?> model : fit.result()) {
      if (stages) {
        FitSummary.of(model).trace().forEach(stage -> System.out.println("    " + stage));
      }
      System.out.println("  " + FitSummary.of(model));
    }
  }
}
