package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.State;
import rpdg.solver.StopReason;

/** Decides whether a fit is done, and when a pass for a proof is worth it. */
final class Judge {
  /** An estimate must be this much better than the tolerance. */
  private static final double CAUTION = 100;

  /** The stages that an estimate looks back on when the metric is only part of the curvature. */
  private static final int WINDOW = 10;

  /** The stages without progress that make a stall. */
  private static final int PATIENCE = 30;

  /** The stages between proofs that only keep the reported gap current. */
  private static final int PROOF_INTERVAL = 8;

  private final StagedProblem problem;
  private final Certificate certificate;
  private final double tolerance;
  private final boolean mayBeSeparable;

  /** The last stages' decreases, the latest first. */
  private double[] decreases = new double[WINDOW];

  private double promise = Double.POSITIVE_INFINITY;

  /** How much worse than its promise the last proof came out. */
  private double disappointment = 1;

  private int sinceProof;
  private double bestResidual = Double.POSITIVE_INFINITY;
  private int idle;

  Judge(StagedProblem problem, ElasticNet regulariser, double tolerance) {
    this.problem = problem;
    this.certificate = new Certificate(problem, regulariser);
    this.tolerance = tolerance;
    Labels labels = problem.family().labels();
    this.mayBeSeparable =
        (labels == Labels.BINARY || labels == Labels.CLASSES)
            && IntStream.range(0, regulariser.dimension()).noneMatch(regulariser::confines);
    Arrays.fill(decreases, Double.POSITIVE_INFINITY);
  }

  /** Whether smoothing, more than the distance to the smoothed optimum, keeps the gap open. */
  boolean smoothingLimits(Point point, double descent) {
    double slack = point.anchor().slack();
    boolean solved = promise < 1.5 * slack || descent < 1e-6 * slack;
    return solved && slack > Math.max(tolerance / 2, Point.NOISE) * point.objective();
  }

  double gap(Point point) {
    return certificate.gap(point.objective());
  }

  /** Takes in a new anchor, and the decrease that led to it. */
  void observe(Point point, double decrease) {
    certificate.observe(point.anchor());
    if (certificate.exists()) {
      promise = certificate.promise(point.anchor(), point.objective());
    }
    System.arraycopy(decreases, 0, decreases, 1, WINDOW - 1);
    decreases[0] = decrease;
    sinceProof++;
    idle = decrease > Point.NOISE * point.objective() ? 0 : idle + 1;
  }

  /** The verdict on the latest anchor, for which it may spend a pass if it can afford one. */
  Optional<StopReason> verdict(Point point, boolean canAfford) {
    double objective = point.objective();
    double allowed = tolerance * objective;
    boolean hopeful = promise * disappointment <= allowed;
    boolean outdated = sinceProof >= PROOF_INTERVAL && promise * 1e3 < gap(point);
    if (canAfford && gap(point) > allowed && (hopeful || outdated)) {
      prove(point);
    }
    if (gap(point) <= allowed) {
      return Optional.of(StopReason.GAP);
    }
    StagedProblem.Scales scales = problem.scales();
    // A row on the wrong side would cost more than half of its share.
    if (mayBeSeparable
        && objective <= Math.min(tolerance * scales.typicalLoss(), scales.leastShare() / 2)) {
      return Optional.of(StopReason.SEPARABLE);
    }
    // Residuals ten digits below the labels' spread, which most losses square.
    boolean linear = problem.shape().scale() || problem.family().kinked().isPresent();
    if (objective <= (linear ? 1e-10 : 1e-20) * scales.typicalLoss()) {
      return Optional.of(StopReason.EXACT_FIT);
    }
    return idle >= PATIENCE ? Optional.of(StopReason.STALLED) : Optional.empty();
  }

  /** Makes the gap as good as the anchor allows, unless that was done or would gain little. */
  void prove(Point point) {
    if (certificate.exists() && sinceProof > 0 && promise < gap(point)) {
      certificate.prove(point.anchor());
      sinceProof = 0;
      disappointment = promise > 0 ? Math.max(1, Math.min(10, gap(point) / promise)) : 1;
    }
  }

  /**
   * Whether a problem without a gap looks solved.
   *
   * @param descent twice the gain that the next full step is expected to give
   * @param complete whether the metric is all of the curvature
   */
  boolean looksSolved(Point point, double descent, boolean complete) {
    double residual = certificate.exists() ? promise : descent;
    if (residual < 0.9 * bestResidual) {
      bestResidual = residual;
      idle = 0;
    }
    double recent = Arrays.stream(decreases, 0, complete ? 1 : WINDOW).sum();
    return withinTolerance(point, Math.max(CAUTION * descent, recent));
  }

  /** Whether a problem without a gap looks solved, given that no step lowers the objective. */
  boolean solvedAtStandstill(Point point, double descent) {
    return withinTolerance(point, CAUTION * Math.abs(descent));
  }

  private boolean withinTolerance(Point point, double estimate) {
    return !certificate.exists()
        && estimate + point.anchor().slack() <= tolerance * point.objective();
  }

  void save(State state) {
    certificate.save(state);
    state.put("judge.decreases", decreases.clone());
    state.put("judge", promise, disappointment, sinceProof, bestResidual, idle);
  }

  void restore(State state) {
    certificate.restore(state);
    decreases = state.array("judge.decreases").clone();
    double[] values = state.array("judge");
    promise = values[0];
    disappointment = values[1];
    sinceProof = (int) values[2];
    bestResidual = values[3];
    idle = (int) values[4];
  }
}
