package rpdg.linear.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.adaptive.Certificate;
import rpdg.linear.metric.SecantMetric;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.paper.PaperOptions.Iterate;
import rpdg.solver.paper.PaperRun;

/** Judges a run's points by the unperturbed, unsmoothed problem. It never moves an iterate. */
final class Referee {
  /** An estimate must be this much better than the tolerance. */
  private static final double CAUTION = 100;

  /** The share of the loss's greatest curvature that makes a singular curvature invertible. */
  private static final double DAMPING = 1e-10;

  private final LinearSum sum;
  private final ElasticNet regulariser;
  private final SolverOptions options;
  private final Certificate certificate;
  private @Nullable Anchor best;

  Referee(LinearSum sum, SolverOptions options) {
    this.sum = sum;
    this.regulariser = sum.coordinates().regulariser();
    this.options = options;
    this.certificate = new Certificate(sum, regulariser);
  }

  /** Takes one pass. */
  Anchor anchor(double[] x) {
    Anchor anchor = sum.anchor(x);
    certificate.observe(anchor);
    best = best == null || objective(anchor) < objective(best) ? anchor : best;
    return anchor;
  }

  /** The passes that {@link #choose} and a proof take. */
  int passesToJudge() {
    return (options.paper().iterate() == Iterate.BEST ? 2 : 1) + (certificate.exists() ? 1 : 0);
  }

  /** Reads the data at the point or points that the user wants, and returns the best. */
  Anchor choose(PaperRun run) {
    Stream<double[]> points =
        switch (options.paper().iterate()) {
          case BEST -> Stream.of(run.last(), run.mean());
          case LAST -> Stream.of(run.last());
          case MEAN -> Stream.of(run.mean());
        };
    return points.map(this::anchor).min(Comparator.comparingDouble(this::objective)).orElseThrow();
  }

  /** The model of a fit that ends unfinished here: early iterates can be worse than the start. */
  Anchor salvage(Anchor latest) {
    return best != null && options.paper().iterate() == Iterate.BEST ? best : latest;
  }

  double objective(Anchor anchor) {
    return anchor.exactValue() + regulariser.value(anchor.x());
  }

  double gap(Anchor anchor) {
    return certificate.gap(objective(anchor));
  }

  boolean affordable(double passes) {
    return sum.passes() + passes <= options.maxPasses();
  }

  /**
   * Why a fit may end at this point, if it may. It spends passes on that as the budget allows.
   *
   * @param before the objective at the check before
   */
  Optional<StopReason> verdict(Anchor anchor, double before) {
    double objective = objective(anchor);
    double allowed = options.tolerance() * objective;
    double gap = gap(anchor);
    if (gap > allowed
        && certificate.promise(anchor, objective) < gap / 2 + allowed / 2
        && affordable(1)) {
      certificate.prove(anchor);
    }
    if (gap(anchor) <= allowed) {
      return Optional.of(StopReason.GAP);
    }
    double typical = sum.scales().typicalLoss();
    if (objective <= (sum.family().kinked().isPresent() ? 1e-10 : 1e-20) * typical
        && !classifies()) {
      return Optional.of(StopReason.EXACT_FIT);
    }
    // A row on the wrong side would cost more than half of its share.
    if (classifies()
        && objective <= sum.scales().leastShare() / 2
        && IntStream.range(0, regulariser.dimension()).noneMatch(regulariser::confines)) {
      return Optional.of(StopReason.SEPARABLE);
    }
    boolean settled = !certificate.exists() && Math.abs(before - objective) <= allowed / CAUTION;
    return settled && affordable(sum.costs().curvaturePasses()) && estimate(anchor) <= allowed
        ? Optional.of(StopReason.ESTIMATE)
        : Optional.empty();
  }

  private boolean classifies() {
    return sum.family().labels() == Labels.BINARY || sum.family().labels() == Labels.CLASSES;
  }

  /** The error, judged by what a Newton step would gain: slow progress alone proves nothing. */
  private double estimate(Anchor anchor) {
    double[] x = anchor.x();
    double[] variances = sum.scales().variances();
    double floor = DAMPING * sum.family().maxCurvature();
    double[] added = new double[x.length];
    Arrays.setAll(added, j -> regulariser.l2()[j] + floor * variances[j % variances.length]);
    SecantMetric newton =
        new SecantMetric(sum.shape(), regulariser, sum.curvature(anchor, 0, 0), added);
    double[] gradient = regulariser.plusL2Gradient(anchor.gradient(), x);
    double[] next = newton.prox(gradient, x, 1, x);
    double change =
        Vectors.dot(gradient, Vectors.plus(next, -1, x)) + regulariser.l1Change(x, next);
    return CAUTION * Math.abs(change) + anchor.slack();
  }

  void save(State state) {
    certificate.save(state);
    if (best != null) {
      Leg.save(best, "best", state);
    }
  }

  void restore(State state) {
    certificate.restore(state);
    best = Leg.anchor("best", state);
  }
}
