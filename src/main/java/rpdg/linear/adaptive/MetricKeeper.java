package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linear.metric.Curvature;
import rpdg.linear.metric.SecantMetric;
import rpdg.linear.model.Anchor;
import rpdg.problem.Shape;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.State;

/** Decides when the metric is built anew, and how much it is damped. */
final class MetricKeeper {
  // The share of the loss's greatest curvature that is added to the diagonal.
  private static final double FIRST_DAMPING = 1e-4;
  private static final double WARM_DAMPING = 1e-8;
  private static final double MOST_DAMPING = 0.1;
  private static final double LEAST_DAMPING = 1e-13;

  /**
   * Margins that have moved less than this share of the curvature's range leave the metric good.
   */
  private static final double SMALL_MOVE = 0.2;

  /** A stage that cuts the expected gain by this factor needs no better metric. */
  private static final double FAST = 50;

  /** A fit widens its block once its passes have cost this share of a build over all columns. */
  private static final double WIDENING = 0.3;

  private record Built(double[] x, Curvature curvature, double damping, SecantMetric geometry) {}

  private final StagedProblem problem;
  private final ElasticNet regulariser;
  private final Shape shape;
  private final boolean hasL1;
  private @Nullable Built built;
  private double damping;

  /** The cost of the stages since the last build. */
  private double spent;

  private boolean invalid;
  private boolean fast;

  /** Near the optimum, where a warm start begins, damping would only spoil the Newton step. */
  MetricKeeper(StagedProblem problem, ElasticNet regulariser, boolean warm) {
    this.damping = warm ? WARM_DAMPING : FIRST_DAMPING;
    this.problem = problem;
    this.regulariser = regulariser;
    this.shape = problem.shape();
    this.hasL1 = Arrays.stream(regulariser.l1()).anyMatch(l1 -> l1 > 0);
  }

  /** Whether the next stage, from x, starts with a build. */
  boolean due(double[] x) {
    if (built == null || invalid || cramped(x)) {
      return true;
    }
    if (!fast && outgrown(x) && spent >= problem.costs().curvature()) {
      return true;
    }
    Move move = move(built.x, x);
    boolean stale =
        move.greatest > SMALL_MOVE || (move.typical > 0 && damping < built.damping / 1e4);
    // A build pays for itself sooner the further margins have moved, and if it leaves nothing out.
    double worth =
        complete()
            ? Math.max(0.5, Math.min(4, 4 * move.typical))
            : Math.max(0.2, Math.min(1, 4 * move.typical));
    return !fast && stale && spent * worth >= problem.costs().curvature();
  }

  /** About how far the margins are apart at two points, in units of the curvature's range. */
  private record Move(double typical, double greatest) {}

  private Move move(double[] from, double[] to) {
    double farthest = 0;
    double squares = 0;
    double[] ranges = problem.scales().ranges();
    double[] variances = problem.scales().variances();
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
      for (int j = 0; j < shape.stride(); j++) {
        double change = to[start + j] - from[start + j];
        double reach = Math.abs(change) * ranges[j];
        farthest = reach > farthest ? reach : farthest;
        squares += change * change * variances[j];
      }
    }
    double range = problem.family().curvatureRange(shape.scale() ? to[shape.scalePlace()] : 1);
    double typical = Math.sqrt(squares / shape.outputs());
    return new Move(typical / range, Math.max(typical, farthest) / range);
  }

  /** Whether a block over only some columns has held the fit back long enough. */
  private boolean cramped(double[] x) {
    StagedProblem.Costs costs = problem.costs();
    return !fast
        && problem.passes() * costs.anchor() >= WIDENING * costs.widened()
        && countFree(IntStream.range(0, shape.stride()), x) > costs.mostFree();
  }

  /** Whether a lasso has freed a coefficient outside the block, and a new block could cover all. */
  private boolean outgrown(double[] x) {
    return hasL1
        && shape.outputs() == 1
        && !covers(x)
        && countFree(IntStream.range(0, shape.stride()), x) <= problem.costs().mostFree();
  }

  /** Whether the block covers every coefficient that an L1 term does not hold at 0. */
  private boolean covers(double[] x) {
    return built != null
        && built.curvature.blocks().length == 1
        && countFree(Arrays.stream(built.curvature.head()), x)
            == countFree(IntStream.range(0, shape.scalePlace()), x);
  }

  private long countFree(IntStream places, double[] x) {
    return places.filter(j -> x[j] != 0 || regulariser.l1()[j] == 0).count();
  }

  /** The geometry for a stage from an anchor. */
  SecantMetric geometry(Anchor anchor, boolean rebuild, long seed) {
    if (rebuild || built == null) {
      if (cramped(anchor.x())) {
        problem.widen();
      }
      boolean outdated = invalid || (built != null && move(built.x, anchor.x()).typical > 1);
      built = build(anchor.x(), problem.curvature(anchor, caution(), seed), damping);
      // Secants are kept only while they know what the new metric does not.
      if (outdated || covers(anchor.x())) {
        built.geometry.forget();
      }
      spent = 0;
      invalid = false;
    }
    built.geometry.startStage();
    return built.geometry;
  }

  /** See {@link Family#curvatures}. It starts near a third, and fades slower than the damping. */
  private double caution() {
    return Math.min(0.5, Math.sqrt(1000 * damping));
  }

  /** Whether the metric is all of the curvature, and no mere part that secants must complete. */
  boolean complete() {
    return built != null && built.curvature.head().length == shape.scalePlace();
  }

  double stepCost() {
    return built == null ? 0 : built.geometry.stepCost();
  }

  private Built build(double[] x, Curvature curvature, double share) {
    Family family = problem.family();
    double scale = shape.scale() ? x[shape.scalePlace()] : 1;
    double greatest = family.maxCurvature();
    if (Double.isInfinite(greatest)) {
      greatest = shape.scale() ? 1 / family.curvatureRange(scale) : problem.scales().typicalLoss();
    }
    double floor = Double.isInfinite(family.curvatureRange(scale)) ? 0 : share * greatest;
    double[] added = regulariser.l2().clone();
    double[] variances = problem.scales().variances();
    for (int j = 0; j < added.length; j++) {
      added[j] += floor * variances[j % shape.stride()];
    }
    if (shape.scale()) {
      added[shape.scalePlace()] = floor;
    }
    if (built == null) {
      return new Built(x, curvature, share, new SecantMetric(shape, regulariser, curvature, added));
    }
    built.geometry.setMetric(curvature, added);
    return new Built(x, curvature, share, built.geometry);
  }

  /**
   * Takes in a stage.
   *
   * @param length the share of the full step that was kept
   * @param progress the factor by which the expected gain fell since the stage before
   */
  void record(double cost, double length, double progress) {
    spent += cost;
    fast = progress > FAST && length == 1;
    double factor = length >= 1 ? 0.2 : Math.min(1 / length, 100);
    damping = Math.max(LEAST_DAMPING, Math.min(MOST_DAMPING, damping * factor));
  }

  /** Demands a new metric without secants, as when the loss has changed. */
  void invalidate() {
    invalid = true;
  }

  void save(State state) {
    state.put("metric.damping", damping);
    state.put("metric.spent", spent);
    state.put("metric.flags", invalid ? 1 : 0, fast ? 1 : 0);
    if (built != null) {
      state.put("metric.x", built.x);
      state.put("metric.head", Arrays.stream(built.curvature.head()).asDoubleStream().toArray());
      state.put("metric.damped", built.damping);
      state.put("metric.diagonal", built.curvature.diagonal());
      for (int k = 0; k < built.curvature.blocks().length; k++) {
        state.put("metric.block." + k, built.curvature.blocks()[k]);
      }
      built.geometry.save(state);
    }
  }

  void restore(State state) {
    damping = state.number("metric.damping");
    spent = state.number("metric.spent");
    invalid = state.array("metric.flags")[0] == 1;
    fast = state.array("metric.flags")[1] == 1;
    if (state.has("metric.x")) {
      double[][] blocks =
          IntStream.range(0, shape.outputs())
              .mapToObj(k -> "metric.block." + k)
              .filter(state::has)
              .map(state::array)
              .toArray(double[][]::new);
      int[] head = Arrays.stream(state.array("metric.head")).mapToInt(j -> (int) j).toArray();
      if (shape.outputs() == 1 && head.length > Curvature.MAX_HEAD) {
        problem.widen();
      }
      Curvature curvature = new Curvature(head, blocks, state.array("metric.diagonal"));
      built = build(state.array("metric.x"), curvature, state.number("metric.damped"));
      built.geometry.restore(state);
    }
  }
}
