package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.model.CostModel;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.solver.Saved;
import rpdg.solver.State;

/**
 * Dense blocks that the executors sum, a diagonal elsewhere, and secants for what those leave out.
 * The driver's memory does not grow with the rows.
 */
public final class BlockCurvature extends DampedCurvature implements State.Rebuilt {
  /** A fit covers all columns once its passes have cost this share of such a build. */
  private static final double WIDENING = 0.3;

  /** A block that holds less than this share of the problem is worth that share of a rebuild. */
  private static final double SLIGHT = 0.1;

  /**
   * What a metric was made from.
   *
   * @param share see {@link Damping#share}
   * @param added see {@link Damping#curvature}
   * @param width see {@link Family#width}
   */
  private record Built(
      double[] x, HessianBlocks curvature, double share, double added, double width) {}

  private final Layout layout;
  private final double[] l1;
  private final boolean lasso;
  private final CurvaturePlan usual;
  private final boolean slight;

  /** The reads that together cover all columns; empty if that is not on offer. */
  private final List<CurvaturePlan> wide;

  @Saved private final RebuildPolicy policy = new RebuildPolicy();
  @Saved private @Nullable Built built;
  @Saved private @Nullable SecantMetric metric;
  @Saved private OneHotFields fields = OneHotFields.NONE;
  @Saved private boolean widened;
  @Saved private boolean invalid;
  private boolean fresh;

  public BlockCurvature(LinearSum sum) {
    super(sum);
    this.layout = sum.layout();
    this.l1 = sum.coordinates().net().l1();
    this.lasso = layout.outputs() == 1 && Arrays.stream(l1).anyMatch(weight -> weight > 0);
    this.usual = CurvaturePlan.usual(sum);
    this.slight = slight(sum, usual.size());
    this.wide = CurvaturePlan.widened(sum);
  }

  private List<CurvaturePlan> plans(boolean wider) {
    return wider ? wide : List.of(usual);
  }

  private double cost(List<CurvaturePlan> plans) {
    CostModel costs = sum.costs();
    return plans.stream().mapToDouble(plan -> costs.job(0) + plan.cost()).sum();
  }

  @Override
  public double passes(Point point) {
    return due(point.x())
        ? plans(widened || needsWidening(point.x())).stream()
                .mapToDouble(CurvaturePlan::passes)
                .sum()
            + (seeksFields() ? sum.rowsOf(0) / sum.rows() : 0)
        : 0;
  }

  private boolean due(double[] x) {
    if (built == null || invalid() || needsWidening(x)) {
      return true;
    }
    double cost = cost(plans(widened));
    // A lasso has freed a coefficient outside the block, and a new block could cover them all.
    if (lasso && policy.affords(cost) && fewAreFree(x) && !covers(x)) {
      return true;
    }
    boolean overdamped = damping.share() < built.share / 1e4;
    RebuildPolicy.Drift move = RebuildPolicy.Drift.between(built.x, x, sum);
    return policy.due(move, overdamped, complete(), slight && !widened ? cost / SLIGHT : cost);
  }

  /**
   * Whether the ridge sees little of the columns' variance in a subspace, as in standardized text.
   */
  private static boolean slight(LinearSum sum, int subspace) {
    double[] reaches = sum.reaches();
    return sum.penalty().smooth()
        && Arrays.stream(reaches, 0, subspace).sum() < SLIGHT * Arrays.stream(reaches).sum();
  }

  /** Whether a block over only some columns has held the fit back long enough. */
  private boolean needsWidening(double[] x) {
    return !widened
        && !wide.isEmpty()
        && sum.work().passes() * sum.costs().pass() >= WIDENING * cost(wide)
        && !fewAreFree(x);
  }

  /** Whether one block covers every coefficient that an L1 term does not hold at 0. */
  private boolean covers(double[] x) {
    return built != null
        && built.curvature.blocks().length == 1
        && free(built.curvature.covered(), x).count() == free(x).count();
  }

  /** Whether a new block could cover those. */
  private boolean fewAreFree(double[] x) {
    return free(x).skip(usual.mostFree()).findAny().isEmpty();
  }

  private IntStream free(double[] x) {
    return free(IntStream.range(0, layout.coefficients()), x);
  }

  private IntStream free(IntStream indices, double[] x) {
    return indices.filter(j -> x[j] != 0 || l1[j] == 0);
  }

  @Override
  protected StepSolver solverAt(Point point, long seed) {
    fresh = due(point.x());
    if (seeksFields()) {
      fields = OneHotFields.find(sum, usual.size());
    }
    if (fresh) {
      read(point, seed);
    }
    metric().startIteration();
    HessianBlocks curvature = Objects.requireNonNull(built).curvature;
    FieldShifts shifts = new FieldShifts(sum, complete() ? OneHotFields.NONE : fields);
    return (x, gradient) ->
        shifts.apply(point.evaluation(), curvature, metric().minimise(x, gradient));
  }

  private void read(Point point, long seed) {
    double[] x = point.x();
    widened |= needsWidening(x);
    boolean outdated =
        invalid() || (built != null && RebuildPolicy.Drift.between(built.x, x, sum).typical() > 1);
    List<CurvaturePlan> plans = widened ? wide : List.of(usual.at(point.evaluation()));
    adopt(
        x,
        plans.stream()
            .map(plan -> plan.read(point.evaluation(), damping.caution(), seed))
            .reduce(HessianBlocks::with)
            .orElseThrow());
    // Secants are kept only while they know what the new metric does not.
    if (outdated || covers(x)) {
      metric().forget();
    }
    policy.built();
    invalid = false;
  }

  /** Builds the metric from a curvature that was read at or near x. */
  public void adopt(double[] x, HessianBlocks curvature) {
    built =
        new Built(x, curvature, damping.share(), damping.curvature(sum, x), sum.family().width());
    rebuild();
  }

  @Override
  public void rebuild() {
    if (built != null && metric != null) {
      metric.setCurvature(built.curvature, built.added);
    } else if (built != null) {
      metric = new SecantMetric(sum, built.curvature, built.added);
    }
  }

  private SecantMetric metric() {
    return Objects.requireNonNull(metric);
  }

  private boolean invalid() {
    return invalid || (built != null && built.width != sum.family().width());
  }

  private boolean seeksFields() {
    return built == null && usual.size() < layout.stride() && FieldShifts.suit(sum);
  }

  @Override
  public boolean complete() {
    return built != null && built.curvature.indices()[0].length == layout.coefficients();
  }

  /** The plan that a metric is built by, unless a lasso or a slow fit changes it. */
  public CurvaturePlan plan() {
    return usual;
  }

  @Override
  public Optional<SecantMetric> rough() {
    return Optional.ofNullable(metric).filter(any -> !complete());
  }

  @Override
  protected void learn(Point from, Point to, double passes) {
    policy.addIteration(passes * (sum.costs().pass() + metric().proxCost()));
    metric().learn(Vectors.minus(to.x(), from.x()), Vectors.minus(to.gradient(), from.gradient()));
  }

  @Override
  protected boolean discard() {
    invalid = true;
    return !fresh;
  }
}
