package rpdg.bench;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import rpdg.bench.Harness.Timed;
import rpdg.bench.Measurement.PeerFit;

/** MLlib on a workload. It cannot stop at a target, so its iterations are timed as they pass. */
record MllibPeer(Workload workload, Dataset<Row> data, Scorer scorer) {
  private static final String NAME = "MLlib";

  /** A whole fit, and the seconds and objective after each of its iterations. */
  record Iterations(PeerFit whole, List<Double> seconds, double[] objectives) {
    Optional<PeerFit> firstWithin(double target) {
      return IntStream.range(1, objectives.length)
          .filter(i -> objectives[i] <= target)
          .mapToObj(i -> new PeerFit(NAME, seconds.get(i), objectives[i]))
          .findFirst();
    }
  }

  private record Clocked(Model<?> model, List<Double> seconds) {}

  /** Its Poisson regression has no lasso, and stops at 4,096 columns. */
  static boolean refuses(Workload workload) {
    return workload.loss() == Workload.LossKind.POISSON;
  }

  Iterations atDefaults(int repeats, double longRun) {
    return scored(Harness.settled(repeats, longRun, () -> fit(Fitters.mllib(workload))));
  }

  /**
   * The first iteration within the target, else the last. Where the default run fell short in less
   * than the cap, a run with no tolerance gets the iterations that the cap holds at the same pace.
   */
  PeerFit toTarget(Iterations defaults, double target, double cap) {
    Iterations run = defaults;
    int done = run.objectives.length - 1;
    if (done > 0 && run.whole.objective() > target && run.whole.seconds() < cap) {
      int iterations = (int) Math.ceil(done * cap / run.whole.seconds());
      run = scored(Harness.once(() -> fit(Fitters.mllib(workload, iterations))));
    }
    return run.firstWithin(target).orElse(run.whole);
  }

  private Clocked fit(Estimator<?> estimator) {
    try (IterationClock clock = new IterationClock()) {
      return new Clocked(estimator.fit(data), clock.seconds());
    }
  }

  /** MLlib's own objectives are used only if their last is the one that the scorer finds. */
  private Iterations scored(Timed<Clocked> run) {
    double objective = scorer.objective(workload, LinearModel.of(run.result().model));
    double[] history = Fitters.history(run.result().model);
    List<Double> seconds = run.result().seconds;
    if (history.length > 0
        && (history.length != seconds.size()
            || Math.abs(history[history.length - 1] / objective - 1) > 1e-8)) {
      throw new IllegalStateException(
          "MLlib logged %d states and scores %s, but its history has %d and ends on %s"
              .formatted(seconds.size(), objective, history.length, history[history.length - 1]));
    }
    return new Iterations(new PeerFit(NAME, run.seconds(), objective), seconds, history);
  }
}
