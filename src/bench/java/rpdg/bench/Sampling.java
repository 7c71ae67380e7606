package rpdg.bench;

import static rpdg.bench.Harness.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;

/** RPDG against PDG where sampled steps have their best chance. Times leave out the first read. */
public final class Sampling {
  private static final Workload ILL_CONDITIONED =
      new Workload("dense", "dense", Workload.LossKind.LOGISTIC, 1e-2, 0, true);

  private Sampling() {}

  public static void main(String[] none) {
    Harness.printHeader("Case", "RPDG s (passes, sampled steps)", "PDG s (passes)", "PDG / RPDG");
    SparkSession spark = Harness.spark();
    WarmUp.run(spark, 20, false);

    Workload clicks = Workloads.named("clicks");
    Dataset<Row> data = clicks.load(spark);
    compare("clicks, 128 partitions", clicks, data, Map.of("partitions", 128));
    data.unpersist(true);
    Workload news =
        new Workload("20news", "20news-binary", Workload.LossKind.LOGISTIC, 1e-2, 0, true);
    data = news.load(spark);
    compare("20news standardized: a weak metric", news, data, Map.of());
    data.unpersist(true);
    compareSchedules("in memory", spark);

    spark.stop();

    // Too little memory for any partition, so every read comes from disk.
    System.setProperty("spark.memory.fraction", "0.0002");
    spark = Harness.spark();
    compareSchedules("on disk", spark);
    spark.stop();
  }

  private static void compareSchedules(String where, SparkSession spark) {
    String name = "dense, 32 partitions " + where;
    Dataset<Row> data = Generated.dense(spark, 200_000, 50, 0.95, true);
    compare(name, ILL_CONDITIONED, data, Map.of("partitions", 32));
    compare(
        name + ", the paper's steps: no metric",
        ILL_CONDITIONED,
        data,
        Map.of(
            "partitions",
            32,
            "partitionsPerStep",
            2,
            "schedule",
            "paper",
            "tol",
            1e-3,
            "fitIntercept",
            false));
  }

  private static void compare(
      String name, Workload workload, Dataset<Row> data, Map<String, Object> params) {
    List<Timed<FitSummary.Stage>> rpdgRuns = new ArrayList<>();
    List<Timed<FitSummary.Stage>> pdgRuns = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      rpdgRuns.add(run(workload, "rpdg", data, params));
      pdgRuns.add(run(workload, "pdg", data, params));
    }
    FitSummary.Stage rpdg = Harness.middle(rpdgRuns).result();
    FitSummary.Stage pdg = Harness.middle(pdgRuns).result();
    Harness.printRow(
        name,
        figure(rpdg.seconds())
            + " ("
            + Math.round(rpdg.passes())
            + ", "
            + rpdg.sampledSteps()
            + ")",
        figure(pdg.seconds()) + " (" + Math.round(pdg.passes()) + ")",
        pdg.seconds() / rpdg.seconds());
  }

  private static Timed<FitSummary.Stage> run(
      Workload workload, String method, Dataset<Row> data, Map<String, Object> params) {
    Estimator<?> estimator = Fitters.ours(workload, method);
    params.forEach((name, value) -> Fitters.with(estimator, name, value));
    Model<?> model = estimator.fit(data);
    if (!FitSummary.of(model).converged()) {
      throw new IllegalStateException(method + " ended with " + FitSummary.of(model));
    }
    FitSummary.Stage end = Fitters.end(model);
    return new Timed<>(end, end.seconds());
  }
}
