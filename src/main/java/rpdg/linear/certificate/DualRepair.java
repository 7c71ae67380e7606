package rpdg.linear.certificate;

import java.util.Arrays;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.SecantMetric;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Point;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.Budget;
import rpdg.solver.Saved;

/**
 * Finds a feasible dual point near a lasso's point x, by a small fit of its own.
 *
 * <p>A dual point needs {@code |g_j| <= l1_j}. Scaling all slopes to get there costs the gap the
 * greatest excess of any column, times the whole penalty. Moving only the columns in excess costs
 * about the {@linkplain #residual residual}, which on wide data is a hundred times less. That is
 * done by
 *
 * <pre>minimise over d:  loss(x + d) + sum_j (l1_j - margin_j) |d_j|</pre>
 *
 * <p>Every point near its optimum is feasible, thanks to the margins. It is an easy problem: d
 * stays small, and so has no long way to drift along collinear columns.
 */
final class DualRepair {
  /** The shares of the allowed gap that go on the residual, and on the margins. */
  private static final double RESIDUAL = 0.6;

  private static final double MARGINS = 0.3;

  private static final int MOST_PASSES = 30;

  private final LinearSum sum;
  private final DualBound dual;
  private final ElasticNet net;

  /** After a repair that failed, the next waits for a residual below this. */
  @Saved private double retry = Double.POSITIVE_INFINITY;

  DualRepair(LinearSum sum, DualBound dual) {
    this.sum = sum;
    this.dual = dual;
    this.net = sum.coordinates().net();
  }

  /** Whether a repair can be expected to give a gap, which the point's own slopes are far from. */
  boolean due(Point point, double expectedGap, double allowed) {
    return sum.penalty().separable()
        && !sum.family().piecewiseLinear()
        && expectedGap > 2 * allowed
        && residual(point) <= Math.min(retry, RESIDUAL * allowed);
  }

  /** The gap that the point would have if every slope in excess were as far short instead. */
  private double residual(Point point) {
    double[] x = point.x();
    double[] slope = Vectors.times(-1, point.evaluation().gradient());
    double excess = 0;
    for (int j = 0; j < x.length; j++) {
      if (limited(j, slope[j]) && Math.abs(slope[j]) > net.l1()[j]) {
        excess += (Math.abs(slope[j]) - net.l1()[j]) * Math.abs(x[j]);
        slope[j] = Math.copySign(net.l1()[j], slope[j]);
      }
    }
    return point.penalty() + net.conjugate(slope, x) + excess;
  }

  /** Whether only its L1 term keeps parameter j from going for ever in a direction. */
  private boolean limited(int j, double direction) {
    return net.ridge().weights()[j] == 0
        && Double.isInfinite(direction > 0 ? net.upper()[j] : net.lower()[j]);
  }

  /**
   * Raises the certificate's bound, and returns x + d. If the budget ends first, nothing changes.
   */
  double[] run(Point point, SecantMetric model, double allowed, Budget budget) {
    ElasticNet moves = moves(point.x(), model.diagonal(), MARGINS * allowed);
    SecantMetric metric = model.under(moves);
    Point at = Point.at(shifted(point.evaluation(), new double[point.x().length]), moves);
    Point best = point;
    double least = dual.expectedBound(point);
    for (int pass = 0;
        pass < MOST_PASSES && point.objective() - least > (1 - MARGINS / 3) * allowed;
        pass++) {
      if (!budget.allows(2) || !budget.hasTime()) {
        throw new Budget.Spent();
      }
      double[] move = metric.minimise(at.x(), at.gradient());
      Point tried = sum.point(Vectors.plus(point.x(), 1, move));
      if (!tried.finite() || Arrays.equals(move, at.x())) {
        break;
      }
      Point next = Point.at(shifted(tried.evaluation(), move), moves);
      // A step that fails still corrects the metric, so that the next one differs.
      metric.learn(Vectors.minus(move, at.x()), Vectors.minus(next.gradient(), at.gradient()));
      double gain = at.decrease(next, at.descent(move, moves), next.descent(at.x(), moves), true);
      at = gain > 0 ? next : at;
      double bound = dual.expectedBound(tried);
      best = bound > least ? tried : best;
      least = Math.max(least, bound);
    }
    dual.prove(best);
    retry = residual(point) / 2;
    return best.x();
  }

  private static LossEvaluation shifted(LossEvaluation evaluation, double[] move) {
    return new LossEvaluation(move, evaluation.gradient(), evaluation.sums());
  }

  /**
   * The penalty on d. A slope's error grows with the root of its curvature, and so does its margin.
   */
  private ElasticNet moves(double[] x, double[] curvatures, double cost) {
    double size = 0;
    for (int j = 0; j < x.length; j++) {
      size += net.l1()[j] > 0 ? Math.abs(x[j]) * Math.sqrt(curvatures[j]) : 0;
    }
    ElasticNet moves = ElasticNet.blank(x.length, 0);
    for (int j = 0; j < x.length; j++) {
      double margin = Math.min(net.l1()[j] / 2, cost / size * Math.sqrt(curvatures[j]));
      moves.l1()[j] = net.l1()[j] - margin;
      moves.lower()[j] = limited(j, -1) ? Double.NEGATIVE_INFINITY : 0;
      moves.upper()[j] = limited(j, 1) ? Double.POSITIVE_INFINITY : 0;
    }
    return moves;
  }
}
