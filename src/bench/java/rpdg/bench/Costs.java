package rpdg.bench;

import static rpdg.bench.Harness.printHeader;
import static rpdg.bench.Harness.printRow;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.ml.FitSummary;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Logistic;
import rpdg.spark.Jobs;

/**
 * The cost model of a stage of one pass. Its constants come from empty jobs and bare kernels, and
 * it is then held against the stages of real fits whose rows are not gathered. All times are in
 * milliseconds.
 */
public final class Costs {
  private static final int TASKS = 8;
  private static final int MEGABYTE = 125_000;

  /** The driver's work on a stage, roughly counted in reads and writes of a whole vector. */
  private static final int DRIVER_SWEEPS = 120;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** The last four are for a value on one core: read alone, or in a pass over its kind of rows. */
  private record Model(
      double job,
      double task,
      double megabyte,
      double stream,
      double doubles,
      double bytes,
      double sparse) {}

  private Costs() {}

  public static void main(String[] none) {
    SparkSession spark = Harness.spark();
    WarmUp.run(spark, 20, false);
    Model model = measure(spark);
    printHeader("Job", "Task", "MB there and back", "ns: stream", "double", "byte", "non-zero");
    printRow(
        model.job,
        model.task,
        model.megabyte,
        1e6 * model.stream,
        1e6 * model.doubles,
        1e6 * model.bytes,
        1e6 * model.sparse);

    printHeader("Workload", "Job and tasks", "Vectors", "Rows", "Driver", "Predicted", "Measured");
    check(spark, model, "a9a-ridge", model.sparse);
    check(spark, model, "w8a-ridge", model.sparse);
    check(spark, model, "clicks", model.sparse);
    check(spark, model, "fashion-ridge", model.bytes);
    check(spark, model, "tall-logistic", model.doubles);
    spark.stop();
  }

  private static Model measure(SparkSession spark) {
    RDD<Integer> rdd =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(0), TASKS)
            .rdd();
    job(rdd, TASKS, 0);
    double all = job(rdd, TASKS, 0);
    double task = (all - job(rdd, 1, 0)) / (TASKS - 1);
    return new Model(
        all - TASKS * task,
        task,
        (job(rdd, TASKS, 2 * MEGABYTE) - all) / (2 * TASKS),
        onAllCores(KernelSpeed.Flat::new, new KernelSpeed()::stream) / KernelSpeed.VALUES,
        pass(KernelSpeed.Doubles::new) / KernelSpeed.VALUES,
        pass(KernelSpeed.Bytes::new) / KernelSpeed.VALUES,
        pass(KernelSpeed.OneHot::new) / (KernelSpeed.SPARSE_ROWS * KernelSpeed.FIELDS));
  }

  /** A job whose tasks each get a vector and return it. */
  private static double job(RDD<Integer> rdd, int tasks, int length) {
    int[] partitions = IntStream.range(0, tasks).toArray();
    double[] vector = new SplittableRandom(1).doubles(length).toArray();
    return median(
        length == 0 ? 500 : 30, () -> Jobs.run(rdd, partitions, "echo", (p, items) -> vector));
  }

  private static double pass(Supplier<KernelSpeed.Data> kind) {
    Supplier<KernelSpeed.Data> filled =
        () -> {
          KernelSpeed.Data data = kind.get();
          data.make();
          return data;
        };
    return onAllCores(filled, data -> data.sweep(Family.of(new Logistic())));
  }

  private static <T> double onAllCores(Supplier<T> input, Consumer<T> work) {
    List<T> inputs = Stream.generate(input).limit(CORES).toList();
    return median(60, () -> inputs.parallelStream().forEach(work));
  }

  private static void check(SparkSession spark, Model model, String name, double eachValue) {
    Workload workload = Workloads.named(name);
    Dataset<Row> data = workload.load(spark);
    Scorer scorer = new Scorer(data);
    int width = scorer.scales(workload).length;
    double cells = (double) data.count() * width;
    double values = scorer.nonZeros() < cells / 4 ? scorer.nonZeros() : cells;
    double jobs = model.job + CORES * model.task;
    // In local mode, long vectors are not copied.
    double vectors = spark.sparkContext().isLocal() ? 0 : CORES * model.megabyte * width / MEGABYTE;
    double rows = values * eachValue / CORES;
    double driver = DRIVER_SWEEPS * model.stream * width;
    printRow(
        name, jobs, vectors, rows, driver, jobs + vectors + rows + driver, stage(workload, data));
    data.unpersist(true);
  }

  /** The median stage of one job, over three fits. */
  private static double stage(Workload workload, Dataset<Row> data) {
    Estimator<?> pdg = Fitters.ours(workload, "pdg");
    Harness.warmUp(3, () -> pdg.fit(data));
    return median(
        Stream.generate(() -> FitSummary.of(pdg.fit(data)).trace())
            .limit(3)
            .flatMapToDouble(
                trace ->
                    IntStream.range(1, trace.size())
                        .filter(i -> trace.get(i).jobs() == trace.get(i - 1).jobs() + 1)
                        .mapToDouble(i -> trace.get(i).seconds() - trace.get(i - 1).seconds()))
            .toArray());
  }

  private static double median(int runs, Runnable work) {
    double[] seconds = new double[runs];
    for (int i = 0; i < runs; i++) {
      long start = System.nanoTime();
      work.run();
      seconds[i] = (System.nanoTime() - start) / 1e9;
    }
    return median(seconds);
  }

  private static double median(double[] seconds) {
    return 1000 * Arrays.stream(seconds).sorted().toArray()[seconds.length / 2];
  }
}
