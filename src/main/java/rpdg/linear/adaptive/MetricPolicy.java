package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.metric.Curvature;
import rpdg.linear.metric.CurvaturePlan;
import rpdg.linear.metric.SecantMetric;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Shape;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.State;

/** Decides when the metric is built anew, and how much it is damped. */
final class MetricPolicy {
  private static final int STAGES_A_BUILD = 5;

  /**
   * Margins that have moved less than this share of the curvature's range leave the metric good.
   */
  private static final double SMALL_MOVE = 0.2;

  /** A stage that cuts the expected gain by this factor needs no better metric. */
  private static final double FAST = 50;

  /** A fit widens its block once its passes have cost this share of a build over all columns. */
  private static final double WIDENING = 0.3;

  private record Built(double[] x, Curvature curvature, double damping, SecantMetric metric) {}

  private final LinearSum sum;
  private final ElasticNet net;
  private final Shape shape;
  private final boolean hasL1;
  private @Nullable Built built;
  private final Damping damping = new Damping();
  private CurvaturePlan plan;
  private boolean rebuilt;
  private double lastDescent;

  /** The cost of the stages since the last build. */
  private double costSinceBuild;

  private boolean invalid;
  private boolean fast;

  MetricPolicy(LinearSum sum) {
    this.sum = sum;
    this.net = sum.coordinates().net();
    this.plan = CurvaturePlan.usual(sum);
    this.shape = sum.shape();
    this.hasL1 = Arrays.stream(net.l1()).anyMatch(l1 -> l1 > 0);
  }

  void startWarm() {
    damping.startWarm();
  }

  int blockSize() {
    return plan.size();
  }

  private double readCost() {
    return sum.costs().job(sum.costs().partitions(), 0) + plan.cost();
  }

  /** A stage's share of the cost of the builds. */
  double buildCost() {
    return readCost() / STAGES_A_BUILD;
  }

  /** The most passes that {@link #refresh} takes at a point. */
  double passesToRefresh(Point point) {
    return due(point.x())
        ? Math.max(plan.passes(), CurvaturePlan.widened(sum).orElse(plan).passes())
        : 0;
  }

  /** Whether the next stage, from x, starts with a build. */
  private boolean due(double[] x) {
    if (built == null || invalid || needsWidening(x)) {
      return true;
    }
    if (!fast && outgrown(x) && costSinceBuild >= readCost()) {
      return true;
    }
    Move move = move(built.x, x);
    boolean stale =
        move.greatest > SMALL_MOVE || (move.typical > 0 && damping.share() < built.damping / 1e4);
    // A build pays for itself sooner the further margins have moved, and if it leaves nothing out.
    double worth =
        complete()
            ? Math.max(0.5, Math.min(4, 4 * move.typical))
            : Math.max(0.2, Math.min(1, 4 * move.typical));
    return !fast && stale && costSinceBuild * worth >= readCost();
  }

  /** About how far the margins are apart at two points, in units of the curvature's range. */
  private record Move(double typical, double greatest) {}

  private Move move(double[] from, double[] to) {
    double farthest = 0;
    double squares = 0;
    double[] ranges = sum.scales().ranges();
    double[] variances = sum.scales().variances();
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
      for (int j = 0; j < shape.stride(); j++) {
        double change = to[start + j] - from[start + j];
        double reach = Math.abs(change) * ranges[j];
        farthest = reach > farthest ? reach : farthest;
        squares += change * change * variances[j];
      }
    }
    double range = sum.family().curvatureRange(shape.scale() ? to[shape.scalePlace()] : 1);
    double typical = Math.sqrt(squares / shape.outputs());
    return new Move(typical / range, Math.max(typical, farthest) / range);
  }

  /** Whether a block over only some columns has held the fit back long enough. */
  private boolean needsWidening(double[] x) {
    return !fast
        && plan.size() < shape.stride()
        && CurvaturePlan.widened(sum)
            .filter(wide -> sum.work().passes() * sum.costs().pass() >= WIDENING * wide.cost())
            .isPresent()
        && countFree(IntStream.range(0, shape.stride()), x) > plan.mostFree();
  }

  /** Whether a lasso has freed a coefficient outside the block, and a new block could cover all. */
  private boolean outgrown(double[] x) {
    return hasL1
        && shape.outputs() == 1
        && !covers(x)
        && countFree(IntStream.range(0, shape.stride()), x) <= plan.mostFree();
  }

  /** Whether the block covers every coefficient that an L1 term does not hold at 0. */
  private boolean covers(double[] x) {
    return built != null
        && built.curvature.blocks().length == 1
        && countFree(Arrays.stream(built.curvature.head()), x)
            == countFree(IntStream.range(0, shape.scalePlace()), x);
  }

  private long countFree(IntStream places, double[] x) {
    return places.filter(j -> x[j] != 0 || net.l1()[j] == 0).count();
  }

  /** The metric for a stage from a point. */
  SecantMetric refresh(Point point, long seed) {
    Anchor anchor = point.anchor();
    rebuilt = due(anchor.x());
    if (rebuilt || built == null) {
      if (needsWidening(anchor.x())) {
        plan = CurvaturePlan.widened(sum).orElseThrow();
      }
      boolean outdated = invalid || (built != null && move(built.x, anchor.x()).typical > 1);
      built = build(anchor.x(), plan.read(anchor, damping.caution(), seed), damping.share());
      // Secants are kept only while they know what the new metric does not.
      if (outdated || covers(anchor.x())) {
        built.metric.forget();
      }
      costSinceBuild = 0;
      invalid = false;
    }
    built.metric.startStage();
    return built.metric;
  }

  /** Whether the metric is all of the curvature, and no mere part that secants must complete. */
  boolean complete() {
    return built != null && built.curvature.head().length == shape.scalePlace();
  }

  private Built build(double[] x, Curvature curvature, double share) {
    Family family = sum.family();
    double scale = shape.scale() ? x[shape.scalePlace()] : 1;
    double greatest = family.maxCurvature();
    if (Double.isInfinite(greatest)) {
      greatest = shape.scale() ? 1 / family.curvatureRange(scale) : sum.scales().typicalLoss();
    }
    double floor = Double.isInfinite(family.curvatureRange(scale)) ? 0 : share * greatest;
    if (built == null) {
      return new Built(x, curvature, share, new SecantMetric(sum, curvature, floor));
    }
    built.metric.setCurvature(curvature, floor);
    return new Built(x, curvature, share, built.metric);
  }

  /**
   * Takes in a stage from a point, whose full step had this descent, and which took these passes.
   */
  void learn(Point from, LineSearch.Step step, double descent, double passes) {
    SecantMetric metric = Objects.requireNonNull(built).metric;
    costSinceBuild += passes * (sum.costs().pass() + metric.proxCost());
    fast = lastDescent / descent > FAST && step.length() == 1;
    lastDescent = descent;
    damping.record(step.length());
    metric.learn(
        Vectors.minus(step.point().x(), from.x()),
        Vectors.minus(step.point().gradient(), from.gradient()));
  }

  /** Demands a new metric after a stage without a step; returns false if that was just tried. */
  boolean retry() {
    boolean hopeless = rebuilt && lastDescent == 0;
    lossChanged(true);
    return !hopeless;
  }

  /** Takes note of new smoothing, which may have another curvature. */
  void lossChanged(boolean curvatureToo) {
    lastDescent = 0;
    invalid |= curvatureToo;
  }

  void save(State state) {
    damping.save(state);
    state.put("metric.descent", lastDescent);
    state.put("metric.costSinceBuild", costSinceBuild);
    state.put("metric.flags", invalid ? 1 : 0, fast ? 1 : 0);
    if (built != null) {
      state.put("metric.x", built.x);
      state.put("metric.head", Arrays.stream(built.curvature.head()).asDoubleStream().toArray());
      state.put("metric.damped", built.damping);
      state.put("metric.diagonal", built.curvature.diagonal());
      for (int k = 0; k < built.curvature.blocks().length; k++) {
        state.put("metric.block." + k, built.curvature.blocks()[k]);
      }
      built.metric.save(state);
    }
  }

  void restore(State state) {
    damping.restore(state);
    lastDescent = state.number("metric.descent");
    costSinceBuild = state.number("metric.costSinceBuild");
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
        plan = CurvaturePlan.widened(sum).orElseThrow();
      }
      Curvature curvature = new Curvature(head, blocks, state.array("metric.diagonal"));
      built = build(state.array("metric.x"), curvature, state.number("metric.damped"));
      built.metric.restore(state);
    }
  }
}
