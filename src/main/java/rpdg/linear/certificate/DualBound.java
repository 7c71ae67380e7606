package rpdg.linear.certificate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.Cut;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Shape;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Saved;

/**
 * The best proven lower bound on the optimum: the value of a feasible dual point. The numbered
 * formulas are those of "The gap" in docs/method.md.
 *
 * <p>Bound (2) is finite only if the cut is flat along free intercepts, and no steeper than a
 * penalty without a ridge. The second is had by scaling (3). The first takes the mean of two
 * anchors whose slopes differ in sign, or an {@link InterceptShift}, which are free; or else a pass
 * that balances the rows' slopes.
 */
public final class DualBound {
  private static final double[] ENDS = {1, 0};
  private static final double[] NEAR_ONE = {1, 1 - 1e-4, 1 - 1e-2, 0};

  /** Taken off each bound for rounding, as a share of the terms that were added up. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  private final LinearSum sum;
  private final Penalty penalty;
  private final Shape shape;
  private final boolean freeIntercepts;
  private final boolean exists;
  private final Rounding rounding;
  private final InterceptShift shift;

  /** What rounding may have done to the latest point's objective. */
  @Saved private double objectiveError;

  @Saved private double bound;

  /** The latest cuts that rise and fall along the intercept. */
  @Saved private @Nullable Cut rising;

  @Saved private @Nullable Cut falling;

  public DualBound(LinearSum sum) {
    this.sum = sum;
    this.penalty = sum.penalty();
    this.shape = sum.shape();
    this.rounding = new Rounding(sum);
    this.shift = new InterceptShift(sum);
    this.freeIntercepts = freeIntercepts(sum);
    this.exists = exists(sum);
    // No loss and no penalty is negative.
    this.bound = penalty.ridge().constant();
  }

  private static boolean freeIntercepts(LinearSum sum) {
    Shape shape = sum.shape();
    return shape.intercept()
        && IntStream.range(0, shape.outputs())
            .allMatch(k -> sum.coordinates().net().unbounded(k * shape.stride()));
  }

  private boolean ignoresIntercepts() {
    return freeIntercepts || !shape.intercept();
  }

  /**
   * Whether the problem has a finite gap: it is convex, and every coefficient is penalised or
   * boxed.
   */
  public static boolean exists(LinearSum sum) {
    Shape shape = sum.shape();
    boolean ignoresIntercepts = freeIntercepts(sum) || !shape.intercept();
    return sum.family().convex()
        && IntStream.range(0, shape.scalePlace())
            .allMatch(
                j -> sum.penalty().confines(j) || (ignoresIntercepts && j % shape.stride() == 0));
  }

  public boolean exists() {
    return exists;
  }

  /** A bound on the objective less the optimum; NaN where none exists. */
  public double gap(double objective) {
    return exists ? Math.max(objective - bound, ROUNDING * objective) + objectiveError : Double.NaN;
  }

  /** Takes what a point proves at no cost. */
  public void observe(Point point) {
    objectiveError = exists ? rounding.ofValue(point) : 0;
    if (!exists || (freeIntercepts && shape.outputs() > 1)) {
      return;
    }
    Cut cut = cutOf(point.anchor());
    if (!freeIntercepts || cut.gradient()[0] == 0) {
      raise(cut, point);
      return;
    }
    if (sum.family().quadratic()) {
      // Taking their mean c from all slopes changes no centred column's sum, and costs c^2 / 2.
      double mean = cut.gradient()[0];
      double[] supports = {cut.supports()[0] - mean * mean / 2 / sum.family().maxCurvature(), 0};
      raise(new Cut(cut.x(), cut.gradient(), ENDS, supports), point);
      return;
    }
    if (Double.isFinite(shift.cost(point.anchor(), 0))) {
      double least = lessRounding(minimum(cut), point);
      raise(least - shift.cost(point.anchor(), point.objective() - least));
    }
    boolean rises = cut.gradient()[0] > 0;
    Cut opposite = rises ? falling : rising;
    rising = rises ? cut : rising;
    falling = rises ? falling : cut;
    if (opposite != null) {
      raise(flatMean(cut, opposite), point);
    }
  }

  /** The gap that {@link #prove} can be expected to give at a point. It is no bound. */
  public double expectedGap(Point point) {
    return point.objective() - expectedBound(point);
  }

  /** The same for the bound on the optimum. */
  public double expectedBound(Point point) {
    Anchor anchor = point.anchor();
    if (sum.family().piecewiseLinear()) {
      return minimum(cutOf(anchor));
    }
    // Scaling the slopes by t costs a squared loss the share (1 - t)^2, and others about that.
    double[] supports = Arrays.stream(NEAR_ONE).map(t -> anchor.value() * t * (2 - t)).toArray();
    return minimum(new Cut(anchor.x(), anchor.gradient(), NEAR_ONE, supports));
  }

  /** Whether rounding is now most of the gap, and more than is allowed. */
  public boolean blurred(double objective, double expectedGap, double allowed) {
    double floor = ROUNDING * objective + 2 * objectiveError;
    return exists && floor >= Math.max(expectedGap, allowed);
  }

  /** Spends a pass on the best dual point that a point leads to. */
  public void prove(Point point) {
    raise(sum.cut(point.anchor(), freeIntercepts, penalty.smooth() ? ENDS : NEAR_ONE), point);
  }

  /** Formula (1), for the slopes that the rows have at an anchor. */
  private static Cut cutOf(Anchor anchor) {
    double[] supports = {anchor.exactValue() - anchor.slack(), 0};
    return new Cut(anchor.x(), anchor.gradient(), ENDS, supports);
  }

  private static Cut flatMean(Cut cut, Cut other) {
    double share = cut.gradient()[0] / (cut.gradient()[0] - other.gradient()[0]);
    double otherSupport =
        other.supports()[0] + Vectors.dot(other.gradient(), Vectors.minus(cut.x(), other.x()));
    double[] supports = {(1 - share) * cut.supports()[0] + share * otherSupport, 0};
    return new Cut(
        cut.x(), Vectors.between(cut.gradient(), other.gradient(), share), ENDS, supports);
  }

  private void raise(Cut cut, Point point) {
    raise(lessRounding(minimum(cut), point));
  }

  private void raise(double candidate) {
    if (candidate > bound && Double.isFinite(candidate)) {
      bound = candidate;
    }
  }

  private double lessRounding(double minimum, Point point) {
    return minimum - ROUNDING * (Math.abs(minimum) + point.penalty()) - rounding.ofBound(point);
  }

  /** Formula (2): the minimum of the cut plus the penalty, over all but the free intercepts. */
  private double minimum(Cut cut) {
    double[] slope = Vectors.times(-1, cut.gradient());
    for (int k = 0; ignoresIntercepts() && k < shape.outputs(); k++) {
      slope[k * shape.stride()] = 0;
    }
    double inScale = shape.scale() ? cut.gradient()[shape.scalePlace()] : 0;
    double scale = shape.scale() ? cut.x()[shape.scalePlace()] : 0;
    Arrays.fill(slope, shape.scalePlace(), slope.length, 0);
    // Huber's dual point needs a mean square slope, 1 - 2 inScale, of at most 1.
    double level = Math.min(penalty.dualScale(slope), 1 / Math.sqrt(Math.max(1, 1 - 2 * inScale)));
    Vectors.scale(level, slope);
    return cut.support(level) - level * inScale * scale - penalty.conjugate(slope, cut.x());
  }
}
