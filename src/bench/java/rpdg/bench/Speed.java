package rpdg.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.bench.Measurement.Run;
import rpdg.ml.FitSummary;
import rpdg.ml.fit.StockModels;

/** Times RPDG, PDG, MLlib and liblinear side by side. Arguments name workloads; none means all. */
public final class Speed {
  private static final int ITERATION_CAP = 1000;

  /** RPDG and PDG differ by less than one run's noise, so they take more than three turns. */
  private static final int OUR_RUNS = 5;

  /** MLlib cannot stop at a target, so a shorter run first looks for it where that is likely. */
  private static final Map<String, Integer> FIRST_SEARCH =
      Map.of(
          "a9a-lasso",
          420,
          "w8a-ridge",
          780,
          "w8a-lasso",
          320,
          "20news-ridge",
          850,
          "fashion-ridge",
          420,
          "clicks",
          250);

  private final Workload workload;
  private final Dataset<Row> data;
  private final Scorer scorer;

  private record Fit(Model<?> model, int jobs) {}

  private Speed(Workload workload, Dataset<Row> data) {
    this.workload = workload;
    this.data = data;
    this.scorer = new Scorer(workload, data);
  }

  public static void main(String[] names) throws IOException {
    List<Workload> workloads =
        names.length == 0 ? Workloads.CORE : Arrays.stream(names).map(Workloads::named).toList();
    SparkSession spark = Harness.spark();
    warmUpSpark(spark);
    for (Workload workload : workloads) {
      Dataset<Row> data = workload.load(spark);
      SpeedTables.store(new Speed(workload, data).measure());
      data.unpersist(true);
    }
    spark.stop();
    SpeedTables.main(new String[0]);
  }

  /** Spark's scheduler takes thousands of jobs to be compiled, and both sides depend on it. */
  static void warmUpSpark(SparkSession spark) {
    Workload small = Workloads.named("easy");
    Dataset<Row> data = Generated.dense(spark, 4000, 20, 0.9, true).cache();
    Harness.warmUp(
        20, () -> List.of(Fitters.mllib(small).fit(data), Fitters.ours(small, "rpdg").fit(data)));
    data.unpersist(true);
  }

  private Fit fit(Estimator<?> estimator) {
    int before = data.sparkSession().sparkContext().dagScheduler().numTotalJobs();
    Model<?> model = estimator.fit(data);
    return new Fit(
        model, data.sparkSession().sparkContext().dagScheduler().numTotalJobs() - before);
  }

  private Measurement measure() {
    Estimator<?> rpdg = Fitters.ours(workload, "rpdg");
    Estimator<?> pdg = Fitters.ours(workload, "pdg");
    Harness.warmUp(4, () -> List.of(fit(rpdg), fit(pdg)));
    List<Timed<Fit>> rpdgRuns = new ArrayList<>();
    List<Timed<Fit>> pdgRuns = new ArrayList<>();
    for (int i = 0; i < OUR_RUNS; i++) {
      rpdgRuns.add(Harness.once(() -> fit(rpdg)));
      pdgRuns.add(Harness.once(() -> fit(pdg)));
    }
    Timed<Fit> ours = Harness.middle(rpdgRuns);
    Timed<Fit> baseline = Harness.middle(pdgRuns);
    // The optimum is at most this, so MLlib's target is if anything too easy.
    double best = Math.min(objective(ours), objective(baseline));

    Harness.warmUp(2, () -> fit(Fitters.mllib(workload, 5)));
    Timed<Fit> defaults = Harness.once(() -> fit(Fitters.mllib(workload)));
    Timed<Fit> mllib = mllibToAccuracy(defaults, best * (1 + workload.accuracy()));
    best = Math.min(best, Math.min(objective(defaults), objective(mllib)));
    return new Measurement(
        workload.name(),
        best,
        ourRun(ours, best),
        ourRun(baseline, best),
        mllibRun(mllib, best),
        mllibRun(defaults, best),
        data.sparkSession().sparkContext().isLocal()
            ? SingleMachine.run(
                    workload, data, scorer, StockModels.coefficients(ours.result().model), best)
                .orElse(null)
            : null);
  }

  private Timed<Fit> mllibToAccuracy(Timed<Fit> defaults, double target) {
    if (workload.loss() == Workload.LossKind.SQUARED) {
      return Harness.median(() -> fit(Fitters.mllib(workload)));
    }
    OptionalInt needed = iterationsTo(defaults, target);
    for (int cap :
        new int[] {FIRST_SEARCH.getOrDefault(workload.name(), ITERATION_CAP), ITERATION_CAP}) {
      if (needed.isEmpty()) {
        Timed<Fit> search = Harness.once(() -> fit(Fitters.mllib(workload, cap)));
        needed = iterationsTo(search, target);
        if (needed.isEmpty() && cap == ITERATION_CAP && search.seconds() > Harness.LONG_RUN) {
          return search;
        }
      }
    }
    int iterations = needed.orElse(ITERATION_CAP);
    return Harness.median(() -> fit(Fitters.mllib(workload, iterations)));
  }

  private static OptionalInt iterationsTo(Timed<Fit> run, double target) {
    double[] history = Fitters.history(run.result().model);
    return IntStream.range(0, history.length).filter(i -> history[i] <= target).findFirst();
  }

  private double objective(Timed<Fit> run) {
    return scorer.objective(StockModels.coefficients(run.result().model));
  }

  private Run ourRun(Timed<Fit> run, double best) {
    FitSummary summary = FitSummary.of(run.result().model);
    double objective = objective(run);
    if (!summary.stopReason().equals("gap")
        || Math.abs(objective / summary.objective() - 1) > 1e-9) {
      throw new IllegalStateException(
          workload.name() + " scores " + objective + ", but says " + summary);
    }
    FitSummary.Stage end = Fitters.end(run.result().model);
    return new Run(
        run.seconds(), end.passes(), run.result().jobs, end.sampledSteps(), objective / best - 1);
  }

  private Run mllibRun(Timed<Fit> run, double best) {
    int iterations = Math.max(1, Fitters.history(run.result().model).length - 1);
    return new Run(run.seconds(), iterations, run.result().jobs, 0, objective(run) / best - 1);
  }
}
