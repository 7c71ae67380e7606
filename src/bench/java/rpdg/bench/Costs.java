package rpdg.bench;

import static rpdg.bench.Harness.printHeader;
import static rpdg.bench.Harness.printRow;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.ml.FitSummary;
import rpdg.spark.Jobs;

/**
 * Measures the cost model's constants, and the time of a plain stage to check the model against.
 */
public final class Costs {
  private static final int TASKS = 8;
  private static final int MEGABYTE = 125_000;

  private Costs() {}

  public static void main(String[] names) {
    SparkSession spark = Harness.spark();
    Speed.warmUpSpark(spark);
    RDD<Integer> rdd =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(0), TASKS)
            .rdd();
    double one = job(rdd, 1, 0);
    double all = job(rdd, TASKS, 0);
    double task = (all - one) / (TASKS - 1);
    printHeader("Job, ms", "Each task, ms", "Each MB to a task and back, ms");
    printRow(one - task, task, (job(rdd, TASKS, 2 * MEGABYTE) - all) / (2 * TASKS));

    printHeader("Workload", "Median stage of one pass, ms");
    for (String name : names) {
      Workload workload = Workload.named(name);
      Dataset<Row> data = workload.load(spark);
      Harness.warmUp(3, () -> Fitters.ours(workload, "pdg").fit(data));
      List<FitSummary.Stage> trace = FitSummary.of(Fitters.ours(workload, "pdg").fit(data)).trace();
      printRow(
          name,
          median(
              IntStream.range(1, trace.size())
                  .filter(i -> trace.get(i).jobs() == trace.get(i - 1).jobs() + 1)
                  .mapToDouble(i -> trace.get(i).seconds() - trace.get(i - 1).seconds())
                  .toArray()));
      data.unpersist(true);
    }
    spark.stop();
  }

  /** The milliseconds of a job whose tasks each get a vector and return it. */
  private static double job(RDD<Integer> rdd, int tasks, int length) {
    int[] partitions = IntStream.range(0, tasks).toArray();
    double[] vector = new SplittableRandom(1).doubles(length).toArray();
    double[] seconds = new double[length == 0 ? 300 : 20];
    Arrays.setAll(
        seconds,
        i -> Harness.once(() -> Jobs.run(rdd, partitions, "echo", (p, items) -> vector)).seconds());
    return median(seconds);
  }

  private static double median(double[] seconds) {
    return 1000 * Arrays.stream(seconds).sorted().toArray()[seconds.length / 2];
  }
}
