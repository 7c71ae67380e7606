package rpdg.bench;

import static rpdg.bench.Harness.figure;
import static rpdg.bench.Workload.LossKind.LOGISTIC;

import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.bench.Harness.Timed;
import rpdg.ml.FitSummary;
import rpdg.ml.FitSummary.TriedPenalty;
import rpdg.ml.RpdgEstimator;

/**
 * Cross-validation against our own path, and against MLlib's CrossValidator on the same penalties.
 * The arguments are the multiple of our time after which MLlib begins no fit, and then workloads'
 * names.
 */
public final class Folds {
  private static final int FOLDS = 5;
  private static final int PENALTIES = 20;
  private static final double LONG_RUN = 30;

  /** Here a regParam is the ratio of the last penalty to the first. These are glmnet's. */
  private static final List<Workload> PATHS =
      List.of(
          new Workload("a9a-lasso", "a9a", LOGISTIC, 1e-4, 1, true),
          new Workload("imdb-lasso", "imdb", LOGISTIC, 1e-2, 1, true));

  private Folds() {}

  public static void main(String[] arguments) {
    double cap = arguments.length > 0 ? Double.parseDouble(arguments[0]) : Double.MAX_VALUE;
    List<String> names =
        List.of(arguments).subList(Math.min(1, arguments.length), arguments.length);
    SparkSession spark = Harness.spark();
    WarmUp.run(spark, 15, true);
    Harness.printHeader(
        "Workload",
        "Path, s",
        "With folds, s",
        "Folds / path",
        "CrossValidator, s (fits)",
        "CrossValidator / ours");
    Harness.forEach(
        spark,
        PATHS.stream().filter(path -> names.isEmpty() || names.contains(path.name())).toList(),
        (workload, data) -> measure(workload, data, cap));
    spark.stop();
  }

  private static void measure(Workload workload, Dataset<Row> data, double cap) {
    Timed<FitSummary> ours = timed(workload, data, FOLDS);
    Timed<FitSummary> path = timed(workload, data, 0);
    List<Double> regParams =
        ours.result().candidates().stream().map(TriedPenalty::regParam).toList();
    Timed<Integer> peer =
        CappedCrossValidator.run(workload, data, FOLDS, regParams, cap * ours.seconds());
    int all = FOLDS * PENALTIES + 1;
    double ratio = peer.seconds() / ours.seconds();
    Harness.printRow(
        workload.name(),
        path.seconds(),
        ours.seconds(),
        ours.seconds() / path.seconds(),
        "%s (%d of %d)".formatted(figure(peer.seconds()), peer.result(), all),
        peer.result() == all
            ? figure(ratio)
            : "over %s; %s at that pace"
                .formatted(figure(ratio), figure(ratio * all / peer.result())));
  }

  /** The second of two runs, unless the first is long. It is noted at once, as the peer is slow. */
  private static Timed<FitSummary> timed(Workload workload, Dataset<Row> data, int folds) {
    Timed<FitSummary> run =
        Harness.settled(
            1, folds == 0 ? LONG_RUN / FOLDS : LONG_RUN, () -> fit(workload, data, folds));
    System.err.printf("%s, %d folds: %s s%n", workload.name(), folds, figure(run.seconds()));
    return run;
  }

  /** The summary of the last fit. All must have converged, in the folds too. */
  private static FitSummary fit(Workload workload, Dataset<Row> data, int folds) {
    RpdgEstimator<?, ?> estimator = (RpdgEstimator<?, ?>) workload.estimator();
    List<? extends Model<?>> models =
        estimator.setNumFolds(folds).fitPath(data, PENALTIES, workload.regParam());
    List<String> faults =
        models.stream()
            .flatMap(model -> FitSummary.of(model).warnings().stream())
            .filter(warning -> warning.contains("did not converge"))
            .toList();
    if (!faults.isEmpty()) {
      throw new IllegalStateException(workload.name() + ": " + faults);
    }
    return FitSummary.of(models.get(PENALTIES - 1));
  }
}
