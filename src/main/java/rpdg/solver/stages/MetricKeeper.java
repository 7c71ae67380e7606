package rpdg.solver.stages;

import org.jspecify.annotations.Nullable;
import rpdg.problem.Regulariser;
import rpdg.problem.loss.Family;
import rpdg.solver.State;
import rpdg.solver.Tune;
import rpdg.solver.metric.Curvature;
import rpdg.solver.metric.Geometry;
import rpdg.solver.metric.Shape;

/** Decides when the metric is built anew, and how much it is damped. */
final class MetricKeeper {
  private static final double FIRST_DAMPING = Tune.get("damp", 1e-3);
  private static final double LEAST_DAMPING = 1e-12;

  /**
   * Margins that have moved less than this share of the curvature's range leave the metric good.
   */
  private static final double SMALL_MOVE = Tune.get("move", 0.2);

  /** A stage that cuts the expected gain by this factor needs no better metric. */
  private static final double FAST = Tune.get("fast", 50);

  private record Built(double[] x, Curvature curvature, double damping, Geometry geometry) {}

  private final StagedProblem problem;
  private final Regulariser regulariser;
  private final Shape shape;
  private @Nullable Built built;
  private double damping = Tune.get("damp", 1e-3);

  /** The cost of the stages since the last build. */
  private double spent;

  private boolean invalid;
  private boolean fast;

  MetricKeeper(StagedProblem problem, Regulariser regulariser) {
    this.problem = problem;
    this.regulariser = regulariser;
    this.shape = problem.shape();
  }

  /** Whether the next stage, from x, starts with a build. */
  boolean due(double[] x) {
    if (built == null || invalid) {
      return true;
    }
    double range = problem.family().curvatureRange(shape.scale() ? x[shape.scalePlace()] : 1);
    if (fast && Tune.get("usefast", 1) > 0 || Double.isInfinite(range)) {
      return false;
    }
    double farthest = 0;
    double squares = 0;
    double[] ranges = problem.scales().ranges();
    double[] variances = problem.scales().variances();
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
      for (int j = 0; j < shape.stride(); j++) {
        double move = x[start + j] - built.x[start + j];
        double reach = Math.abs(move) * ranges[j];
        farthest = reach > farthest ? reach : farthest;
        squares += move * move * variances[j];
      }
    }
    double typical = Math.sqrt(squares / shape.outputs()) / range;
    boolean moved =
        Math.max(farthest / range, typical) > SMALL_MOVE || damping < built.damping / 1e4;
    // The further the typical margin has moved, the sooner a build pays for itself.
    double worth =
        Math.max(Tune.get("wmin", 0.5), Math.min(Tune.get("wmax", 4), Tune.get("wk", 4) * typical));
    if (Tune.log())
      System.err.printf(
          "   far %.3g typ %.3g spent/cost %.2f damp %.1e%n",
          farthest / range, typical, spent / problem.costs().curvature(), damping);
    return moved && spent * worth >= problem.costs().curvature();
  }

  /** The geometry for a stage from x. */
  Geometry geometry(double[] x, boolean rebuild, long seed) {
    if (rebuild || built == null) {
      if (Tune.log()) System.err.println("   BUILD");
      built =
          build(
              x,
              problem.curvature(
                  x,
                  Math.min(Tune.get("cmax", 0.5), Tune.get("cau", 10) * Math.sqrt(damping)),
                  seed),
              damping);
      if (invalid || complete() || Tune.get("forget", 0) > 0) {
        built.geometry.forget();
      }
      spent = 0;
      invalid = false;
    }
    built.geometry.startStage();
    return built.geometry;
  }

  /** Whether the metric is all of the curvature, and no mere part that secants must complete. */
  boolean complete() {
    return built != null && shape.outputs() == 1 && built.curvature.head() == shape.stride();
  }

  double stepCost() {
    return built == null ? 0 : built.geometry.stepCost(built.curvature.head());
  }

  private Built build(double[] x, Curvature curvature, double share) {
    Family family = problem.family();
    double scale = shape.scale() ? x[shape.scalePlace()] : 1;
    double greatest = family.maxCurvature();
    if (Double.isInfinite(greatest)) {
      greatest = problem.scales().typicalLoss() / Math.pow(family.curvatureRange(scale), 2);
      greatest = shape.scale() ? 1 / scale : greatest;
    }
    double floor =
        Double.isInfinite(family.curvatureRange(scale))
            ? 0
            : Tune.get("dd", 0.01) * share * greatest;
    double[] added = regulariser.l2().clone();
    double[] variances = problem.scales().variances();
    for (int j = 0; j < added.length; j++) {
      added[j] += floor * variances[j % shape.stride()];
    }
    if (shape.scale()) {
      added[shape.scalePlace()] = floor;
    }
    if (built == null) {
      return new Built(x, curvature, share, new Geometry(shape, regulariser, curvature, added));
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
    double factor =
        length >= Tune.get("good", 1)
            ? Tune.get("ddown", 0.2)
            : Math.min(Tune.get("dup", 1) / length, 100);
    damping = Math.max(LEAST_DAMPING, Math.min(1, damping * factor));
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
      state.put("metric.built", built.curvature.head(), built.damping);
      state.put("metric.diagonal", built.curvature.diagonal());
      for (int k = 0; k < shape.outputs(); k++) {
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
      double[][] blocks = new double[shape.outputs()][];
      for (int k = 0; k < blocks.length; k++) {
        blocks[k] = state.array("metric.block." + k);
      }
      double[] details = state.array("metric.built");
      Curvature curvature = new Curvature((int) details[0], blocks, state.array("metric.diagonal"));
      built = build(state.array("metric.x"), curvature, details[1]);
      built.geometry.restore(state);
    }
  }
}
