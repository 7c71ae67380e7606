package rpdg.bench;

import dev.ludovic.netlib.blas.BLAS;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import rpdg.bench.Harness.Timed;
import rpdg.bench.Measurement.OurFit;
import rpdg.bench.Measurement.PeerFit;
import rpdg.bench.Measurement.PeerSearch;
import rpdg.bench.Measurement.Peers;
import rpdg.ml.FitSummary;

/** Times our estimators, MLlib and single-machine solvers side by side. */
public final class Speed {
  private final SpeedOptions options;
  private final SingleMachine singleMachine;
  private final Dataset<Row> data;
  private final Scorer scorer;

  private Speed(SpeedOptions options, SingleMachine singleMachine, Dataset<Row> data) {
    this.options = options;
    this.singleMachine = singleMachine;
    this.data = data;
    this.scorer = new Scorer(data);
  }

  public static void main(String[] arguments) throws IOException {
    SpeedOptions options = CommandLine.populateCommand(new SpeedOptions(), arguments);
    if (options.help) {
      CommandLine.usage(new SpeedOptions(), System.out);
      return;
    }
    if (options.oursAlone && options.workloads.contains("held-out")) {
      throw new IllegalArgumentException("The short form is for tuning, so held-out is not run");
    }
    Results results = new Results(options.run);
    List<Workload> missing =
        Workloads.select(options.workloads).stream()
            .filter(w -> results.read(w).isEmpty())
            .toList();
    List<String> failed = missing.isEmpty() ? List.of() : run(options, missing, results);
    SpeedTables.print(results);
    if (!failed.isEmpty()) {
      throw new IllegalStateException("No results for " + failed + "; the causes are above");
    }
  }

  /** Returns the workloads that threw. They do not cost the others their turn. */
  private static List<String> run(SpeedOptions options, List<Workload> workloads, Results results)
      throws IOException {
    List<String> failed = new ArrayList<>();
    try (SparkSession spark = Harness.spark();
        SingleMachine singleMachine = new SingleMachine()) {
      System.err.printf("Run %s. MLlib's BLAS is %s%n", options.run, BLAS.getInstance().getClass());
      WarmUp.run(spark, options.warmUp, !options.oursAlone);
      for (List<Workload> group : Harness.byData(workloads)) {
        Dataset<Row> data = group.get(0).load(spark);
        Speed speed = new Speed(options, singleMachine, data);
        for (Workload workload : group) {
          try {
            Timed<Measurement> measured = Harness.once(() -> speed.measure(workload));
            results.store(measured.result());
            System.err.printf(
                "%s in %.0f s%n", SpeedTables.row(measured.result()), measured.seconds());
          } catch (Exception e) {
            failed.add(workload.name());
            System.err.println(workload.name() + " failed: " + e);
          }
        }
        data.unpersist(true);
      }
    }
    return failed;
  }

  private Measurement measure(Workload workload) {
    Timed<List<? extends Model<?>>> fit = time(() -> Fitters.fit(workload, data));
    if (workload.equals(Workloads.PATH)) {
      Model<?> last = fit.result().get(Workloads.PATH_POINTS - 1);
      Workload weakest =
          workload.withRegParam((Double) last.getOrDefault(last.getParam("regParam")));
      OurFit single = judged(weakest, time(() -> Fitters.fit(weakest, data)));
      return new Measurement(workload, DataSets.SHARE, judged(weakest, fit), null, single, null);
    }
    OurFit ours = judged(workload, fit);
    System.err.println(workload.name() + ": " + ours);
    OurFit pdg =
        options.pdg && Workloads.CORE.contains(workload)
            ? judged(workload, time(() -> List.of(Fitters.ours(workload, "pdg").fit(data))))
            : null;
    Peers peers =
        options.oursAlone ? Results.storedPeers(workload).orElse(null) : peers(workload, ours);
    return new Measurement(workload, DataSets.SHARE, ours, pdg, null, peers);
  }

  private Timed<List<? extends Model<?>>> time(Supplier<List<? extends Model<?>>> fit) {
    return Harness.settled(options.repeats, options.longRun, fit);
  }

  /** The costs are of all the models, and the objective is of the last, which fits the workload. */
  private OurFit judged(Workload workload, Timed<List<? extends Model<?>>> fit) {
    List<? extends Model<?>> models = fit.result();
    Model<?> last = models.get(models.size() - 1);
    double objective = scorer.objective(workload, LinearModel.of(last));
    double claimed = FitSummary.of(last).objective();
    String stopReason =
        models.stream()
            .map(model -> FitSummary.of(model).stopReason())
            .filter(reason -> !reason.equals("gap"))
            .findFirst()
            .orElse("gap");
    return new OurFit(
        fit.seconds(),
        models.stream().mapToDouble(model -> FitSummary.of(model).passes()).sum(),
        models.stream().mapToLong(model -> Fitters.end(model).sampledSteps()).sum(),
        objective,
        stopReason + (Math.abs(claimed / objective - 1) <= 1e-9 ? "" : ", claims " + claimed));
  }

  private Peers peers(Workload workload, OurFit ours) {
    double cap = Harness.separateExecutors() ? 0 : options.peerCap * ours.seconds();
    PeerSearch fastest =
        cap > 0 ? singleMachine.fastest(workload, data, scorer, ours.objective(), cap) : null;
    if (MllibPeer.refuses(workload)) {
      return new Peers(options.run, null, null, fastest);
    }
    MllibPeer mllib = new MllibPeer(workload, data, scorer);
    MllibPeer.Iterations defaults = mllib.atDefaults(options.mllibRepeats, options.longRun);
    PeerFit accurate =
        mllib.toTarget(
            defaults,
            ours.objective() * (1 + workload.accuracy()),
            Math.max(options.mllibSeconds, options.mllibCap * ours.seconds()));
    return new Peers(options.run, defaults.whole(), accurate, fastest);
  }
}
