package rpdg.linear.certificate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Minorant;
import rpdg.linear.model.Point;
import rpdg.problem.Layout;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.solver.Saved;

/**
 * The best proven lower bound on the optimum: the value of a feasible dual point. The numbered
 * formulas are those of "The gap" in docs/method.md.
 *
 * <p>Bound (2) is finite only if the minorant is flat along free intercepts, and no steeper than a
 * penalty without a ridge. The second is had by scaling (3). The first takes the mean of two points
 * whose slopes differ in sign, or an {@link InterceptShift}, which are free; or else a pass that
 * balances the rows' slopes.
 */
public final class DualBound {
  private static final double[] ENDS = {1, 0};
  private static final double[] NEAR_ONE = {1, 1 - 1e-4, 1 - 1e-2, 0};

  /** Taken off each bound for rounding, as a share of the terms that were added up. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  private final LinearSum sum;
  private final Penalty penalty;
  private final Layout layout;
  private final boolean freeIntercepts;
  private final boolean exists;
  private final Rounding rounding;
  private final InterceptShift shift;

  /** What rounding may have done to the latest point's objective. */
  @Saved private double objectiveError;

  @Saved private double bound;

  /** The latest minorants that rise and fall along the intercept. */
  @Saved private @Nullable Minorant rising;

  @Saved private @Nullable Minorant falling;

  public DualBound(LinearSum sum) {
    this.sum = sum;
    this.penalty = sum.penalty();
    this.layout = sum.layout();
    this.rounding = new Rounding(sum);
    this.shift = new InterceptShift(sum);
    this.freeIntercepts = freeIntercepts(sum);
    this.exists = exists(sum);
    // No loss and no penalty is negative.
    this.bound = penalty.ridge().constant();
  }

  private static boolean freeIntercepts(LinearSum sum) {
    Layout layout = sum.layout();
    return layout.intercept()
        && IntStream.range(0, layout.outputs())
            .allMatch(k -> sum.coordinates().net().unbounded(k * layout.stride()));
  }

  private boolean ignoresIntercepts() {
    return freeIntercepts || !layout.intercept();
  }

  /**
   * Whether the problem has a finite gap: it is convex, and every coefficient is penalised or
   * boxed.
   */
  public static boolean exists(LinearSum sum) {
    Layout layout = sum.layout();
    boolean ignoresIntercepts = freeIntercepts(sum) || !layout.intercept();
    return sum.family().convex()
        && IntStream.range(0, layout.coefficients())
            .allMatch(
                j -> sum.penalty().confines(j) || (ignoresIntercepts && j % layout.stride() == 0));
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
    if (!exists || (freeIntercepts && layout.outputs() > 1)) {
      return;
    }
    Minorant minorant = minorantOf(point.evaluation());
    if (!freeIntercepts || minorant.gradient()[0] == 0) {
      raise(minorant, point);
      return;
    }
    if (sum.family().quadratic()) {
      // Taking their mean c from all slopes changes no centred column's sum, and costs c^2 / 2.
      double mean = minorant.gradient()[0];
      double[] supports = {
        minorant.supports()[0] - mean * mean / 2 / sum.family().maxCurvature(), 0
      };
      raise(new Minorant(minorant.x(), minorant.gradient(), ENDS, supports), point);
      return;
    }
    if (Double.isFinite(shift.cost(point.evaluation(), 0))) {
      double least = lessRounding(minimum(minorant), point);
      raise(least - shift.cost(point.evaluation(), point.objective() - least));
    }
    boolean rises = minorant.gradient()[0] > 0;
    Minorant opposite = rises ? falling : rising;
    rising = rises ? minorant : rising;
    falling = rises ? falling : minorant;
    if (opposite != null) {
      raise(flatMean(minorant, opposite), point);
    }
  }

  /** The gap that {@link #prove} can be expected to give at a point. It is no bound. */
  public double expectedGap(Point point) {
    return point.objective() - expectedBound(point);
  }

  /** The same for the bound on the optimum. */
  public double expectedBound(Point point) {
    LossEvaluation evaluation = point.evaluation();
    if (sum.family().piecewiseLinear()) {
      return minimum(minorantOf(evaluation));
    }
    // Scaling the slopes by t costs a squared loss the share (1 - t)^2, and others about that.
    double[] supports =
        Arrays.stream(NEAR_ONE).map(t -> evaluation.value() * t * (2 - t)).toArray();
    return minimum(new Minorant(evaluation.x(), evaluation.gradient(), NEAR_ONE, supports));
  }

  /** Whether rounding is now most of the gap, and more than is allowed. */
  public boolean blurred(double objective, double expectedGap, double allowed) {
    double floor = ROUNDING * objective + 2 * objectiveError;
    return exists && floor >= Math.max(expectedGap, allowed);
  }

  /** Spends a pass on the best dual point that a point leads to. */
  public void prove(Point point) {
    raise(
        sum.minorant(point.evaluation(), freeIntercepts, penalty.smooth() ? ENDS : NEAR_ONE),
        point);
  }

  /** Formula (1), for the slopes that the rows have at a point. */
  private static Minorant minorantOf(LossEvaluation evaluation) {
    double[] supports = {evaluation.exactValue() - evaluation.slack(), 0};
    return new Minorant(evaluation.x(), evaluation.gradient(), ENDS, supports);
  }

  private static Minorant flatMean(Minorant minorant, Minorant other) {
    double share = minorant.gradient()[0] / (minorant.gradient()[0] - other.gradient()[0]);
    double otherSupport =
        other.supports()[0] + Vectors.dot(other.gradient(), Vectors.minus(minorant.x(), other.x()));
    double[] supports = {(1 - share) * minorant.supports()[0] + share * otherSupport, 0};
    return new Minorant(
        minorant.x(),
        Vectors.between(minorant.gradient(), other.gradient(), share),
        ENDS,
        supports);
  }

  private void raise(Minorant minorant, Point point) {
    raise(lessRounding(minimum(minorant), point));
  }

  private void raise(double candidate) {
    if (candidate > bound && Double.isFinite(candidate)) {
      bound = candidate;
    }
  }

  private double lessRounding(double minimum, Point point) {
    return minimum - ROUNDING * (Math.abs(minimum) + point.penalty()) - rounding.ofBound(point);
  }

  /**
   * Formula (2): the minimum of the minorant plus the penalty, over all but the free intercepts.
   */
  private double minimum(Minorant minorant) {
    // A coupling is convex and never negative, so it counts with the loss, by its tangent.
    SparseQuadratic coupling = penalty.ridge().coupling();
    double[] slope = minorant.gradient().clone();
    coupling.addGradient(minorant.x(), slope);
    Vectors.scale(-1, slope);
    for (int k = 0; ignoresIntercepts() && k < layout.outputs(); k++) {
      slope[k * layout.stride()] = 0;
    }
    double inScale = layout.scale() ? minorant.gradient()[layout.scaleIndex()] : 0;
    double scale = layout.scale() ? minorant.x()[layout.scaleIndex()] : 0;
    Arrays.fill(slope, layout.coefficients(), slope.length, 0);
    // Huber's dual point needs a mean square slope, 1 - 2 inScale, of at most 1.
    double level = Math.min(penalty.dualScale(slope), 1 / Math.sqrt(Math.max(1, 1 - 2 * inScale)));
    Vectors.scale(level, slope);
    return minorant.support(level)
        + level * (coupling.value(minorant.x()) - inScale * scale)
        - penalty.conjugate(slope, minorant.x());
  }
}
