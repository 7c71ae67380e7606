package rpdg.linear.gathered;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.GatheredRows;
import rpdg.data.block.ReadStatistics;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.BlockCurvature;
import rpdg.linear.curvature.CurvaturePlan;
import rpdg.linear.curvature.DampedCurvature;
import rpdg.linear.curvature.StepSolver;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.solver.Saved;
import rpdg.solver.State;
import rpdg.solver.StoppingRule;

/**
 * The Hessian at each iterate, never formed: the driver holds a copy of the sparse rows, and
 * weights them by their curvature. The full step is then a proximal Newton step that needs no job,
 * or where the rows are nearly orthogonal a {@link SmoothAscent} or a {@link KinkedAscent} on them.
 * Objective, gradient and gap still come from the executors.
 */
public final class GatheredCurvature extends DampedCurvature implements State.Rebuilt {
  /** A stored value as a block holds it at worst, and as an index and a float. */
  private static final long VALUE_BYTES = 20;

  /** For each row and output, its curvatures and a working set's states. */
  private static final long MARGIN_BYTES = 128;

  /** Beyond this, one core's sweeps cost more than the passes that they save. */
  private static final long MOST_BYTES = 1L << 30;

  /** Up to this many rows, their margins stay in a core's cache during a sweep. */
  private static final int FEW_ROWS = 1 << 18;

  /** One ascent usually ends the fit, and another mends what the copy's rounding has left. */
  private static final int SMOOTH_ASCENTS = 3;

  private final GatheredRows rows;
  private final StoppingRule rule;

  /** The iterations that may yet step by ascent. */
  @Saved private int ascents;

  /** Whether the latest step was found so. */
  private boolean ascended;

  @Saved private boolean gathered;
  private @Nullable DualRows dualRows;

  public GatheredCurvature(LinearSum sum, GatheredRows rows, StoppingRule rule) {
    super(sum);
    this.gathered = rows.present();
    this.rows = rows;
    this.rule = rule;
    Family family = sum.family();
    if (sum.penalty().smooth() && DualRows.nearlyOrthogonal(sum)) {
      boolean defined = family.convex() && !family.positiveMargins();
      this.ascents = family.kinked().isPresent() ? Integer.MAX_VALUE : defined ? SMOOTH_ASCENTS : 0;
    }
  }

  /**
   * Whether to prefer these to {@link BlockCurvature}: for wide sparse rows that fit on the driver,
   * where a dense block would leave part of the curvature out.
   */
  public static boolean suit(LinearSum sum, long driverBytes) {
    ReadStatistics data = sum.coordinates().columns().totals();
    Layout layout = sum.layout();
    long values = data.denseEntries() + data.sparseEntries();
    boolean fits =
        VALUE_BYTES * values + MARGIN_BYTES * data.rows() * layout.outputs()
            <= Math.min(MOST_BYTES, driverBytes);
    // Without a penalty a wide Hessian is singular, and every inner solve would run to its limit.
    boolean solvable =
        sum.penalty().separable()
            && !layout.scale()
            && IntStream.range(0, layout.dimension()).anyMatch(sum.penalty()::confines);
    // With rows to spare, blocks and secants converge quickly, and their passes scale out. Kinks
    // defeat them for longer, so there the rows need only be few.
    boolean kinks = !sum.penalty().smooth() || sum.family().piecewiseLinear();
    boolean wide = sum.rows() <= FEW_ROWS && (kinks || sum.rows() <= 2.0 * layout.dimension());
    return fits
        && solvable
        && wide
        && data.sparseEntries() > data.denseEntries()
        && !CurvaturePlan.usual(sum).coversAll();
  }

  @Override
  public double passes(Point point) {
    return rows.present() ? 0 : 1;
  }

  @Override
  protected StepSolver solverAt(Point point, long seed) {
    sum.work().add(passes(point), rows.present() ? 0 : 1);
    gathered = true;
    Optional<double[]> ascent = ascents > 0 ? ascend(point, seed) : Optional.empty();
    ascended = ascent.isPresent();
    return ascended ? (x, gradient) -> Vectors.plus(x, 1, ascent.get()) : newton(point, seed);
  }

  private Optional<double[]> ascend(Point point, long seed) {
    if (dualRows == null) {
      dualRows = new DualRows(sum, rows);
    }
    ascents--;
    if (sum.family().kinked().isPresent()) {
      KinkedRows losses = new KinkedRows(sum, rows.blocks(), point.x(), dualRows.firstEquals());
      return new KinkedAscent(dualRows, losses, point.gradient(), seed)
          .solve(rule.allowed(point.objective()));
    }
    SmoothRows losses = new SmoothRows(sum, rows.blocks(), point.x(), dualRows.firstEquals());
    if (!new SmoothAscent(dualRows, losses, seed).solve(point, rule)) {
      ascents = 0;
    }
    return Optional.of(dualRows.step()).filter(step -> Vectors.dot(point.gradient(), step) < 0);
  }

  private StepSolver newton(Point point, long seed) {
    dualRows = null;
    RowCurvatures curvatures = RowCurvatures.at(sum, rows.blocks(), point.x(), damping.caution());
    double[] added = sum.addedDiagonal(damping.curvature(sum, point.x()));
    if (sum.penalty().smooth()) {
      return new TruncatedNewton(sum, rows, curvatures, added);
    }
    return (x, gradient) -> {
      WorkingSet model = new WorkingSet(sum, rows, curvatures, added, x, gradient);
      return new CoordinateDescent(model, sum.coordinates().net(), seed)
          .solve(rule.allowed(point.objective()));
    };
  }

  /** The inner iterations are cut short. */
  @Override
  public boolean complete() {
    return false;
  }

  /** Where a smooth ascent found no way down, Newton's method is yet to try. */
  @Override
  protected boolean discard() {
    boolean untried = ascended && sum.family().kinked().isEmpty();
    ascents = untried ? 0 : ascents;
    return untried;
  }

  /** Like the first read, gathering the rows again is no part of a resumed fit's count. */
  @Override
  public void rebuild() {
    if (gathered) {
      rows.blocks();
    }
  }

  /** An ascent has the right length already. */
  @Override
  protected boolean dearSteps() {
    return !ascended;
  }
}
