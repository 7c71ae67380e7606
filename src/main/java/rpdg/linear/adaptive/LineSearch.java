package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Optional;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Shape;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;

/** Keeps a step only if the objective falls, and shortens it until it does. */
final class LineSearch {
  private static final double SUFFICIENT = 1e-4;
  private static final int MAX_TRIES = 20;

  /** Unless its kink at 0 is smoothed, Huber's scale shrinks by at most this factor in a step. */
  private static final double SCALE_SHRINK = 0.2;

  /** A point that was kept, at a share of the step that was proposed. */
  record Step(Point point, double length, double decrease) {}

  private final LinearSum sum;
  private final Penalty penalty;

  LineSearch(LinearSum sum) {
    this.sum = sum;
    this.penalty = sum.penalty();
  }

  /** Tries the whole step to a target, in one pass. */
  Optional<Step> attempt(Point from, double[] target, double leastDecrease) {
    if (longest(from.x(), target) < 1 || !(from.descent(target, penalty) > leastDecrease)) {
      return Optional.empty();
    }
    Point next = sum.point(target);
    double decrease = from.decrease(next, penalty);
    return decrease > leastDecrease ? Optional.of(new Step(next, 1, decrease)) : Optional.empty();
  }

  /** Backtracks along a step that used the full gradient, a pass for each try. */
  Optional<Step> search(Point from, double[] target, Budget budget) {
    double descent = from.descent(target, penalty);
    double length = longest(from.x(), target);
    for (int i = 0; i < MAX_TRIES && descent > 0 && budget.allows(1); i++) {
      double[] x = length == 1 ? target : Vectors.between(from.x(), target, length);
      if (Arrays.equals(x, from.x())) {
        break;
      }
      Point next = sum.point(x);
      double decrease = from.decrease(next, penalty);
      if (decrease >= SUFFICIENT * length * descent) {
        return Optional.of(new Step(next, length, decrease));
      }
      // The minimum of the parabola through what is known, within reason.
      double parabola = length * descent / (2 * (length * descent - decrease));
      length *= Math.max(i < 3 ? 0.05 : 1e-3, Math.min(0.5, parabola));
    }
    return Optional.empty();
  }

  private double longest(double[] from, double[] target) {
    Shape shape = sum.shape();
    if (!shape.scale() || sum.family().curvatureRange(0) > 0) {
      return 1;
    }
    double scale = from[shape.scalePlace()];
    double drop = scale - target[shape.scalePlace()];
    return drop > (1 - SCALE_SHRINK) * scale ? (1 - SCALE_SHRINK) * scale / drop : 1;
  }
}
