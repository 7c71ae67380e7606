package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Optional;
import rpdg.linalg.Vectors;
import rpdg.problem.Shape;
import rpdg.problem.penalty.ElasticNet;

/** Keeps a step only if the objective falls, and shortens it until it does. */
final class Safeguard {
  private static final double SUFFICIENT = 1e-4;
  private static final int MAX_TRIES = 20;

  /** Unless its kink at 0 is smoothed, Huber's scale shrinks by at most this factor in a step. */
  private static final double SCALE_SHRINK = 0.2;

  /** A point that was kept, at a share of the step that was proposed. */
  record Kept(Point point, double length, double decrease) {}

  private final StagedProblem problem;
  private final ElasticNet regulariser;

  Safeguard(StagedProblem problem, ElasticNet regulariser) {
    this.problem = problem;
    this.regulariser = regulariser;
  }

  /** Tries the whole step to a target, in one pass. */
  Optional<Kept> attempt(Point from, double[] target, double leastDecrease) {
    if (longest(from.x(), target) < 1 || !(from.descent(target, regulariser) > leastDecrease)) {
      return Optional.empty();
    }
    Point next = Point.at(problem.anchor(target), regulariser);
    double decrease = from.decrease(next, regulariser);
    return decrease > leastDecrease ? Optional.of(new Kept(next, 1, decrease)) : Optional.empty();
  }

  /** Backtracks along a step that used the full gradient, a pass for each try. */
  Optional<Kept> search(Point from, double[] target, double maxPasses) {
    double descent = from.descent(target, regulariser);
    double length = longest(from.x(), target);
    for (int i = 0; i < MAX_TRIES && descent > 0 && problem.passes() + 1 <= maxPasses; i++) {
      double[] x = length == 1 ? target : Vectors.between(from.x(), target, length);
      if (Arrays.equals(x, from.x())) {
        break;
      }
      Point next = Point.at(problem.anchor(x), regulariser);
      double decrease = from.decrease(next, regulariser);
      if (decrease >= SUFFICIENT * length * descent) {
        return Optional.of(new Kept(next, length, decrease));
      }
      // The minimum of the parabola through what is known, within reason.
      double parabola = length * descent / (2 * (length * descent - decrease));
      length *= Math.max(i < 3 ? 0.05 : 1e-3, Math.min(0.5, parabola));
    }
    return Optional.empty();
  }

  private double longest(double[] from, double[] target) {
    Shape shape = problem.shape();
    if (!shape.scale() || problem.family().curvatureRange(0) > 0) {
      return 1;
    }
    double scale = from[shape.scalePlace()];
    double drop = scale - target[shape.scalePlace()];
    return drop > (1 - SCALE_SHRINK) * scale ? (1 - SCALE_SHRINK) * scale / drop : 1;
  }
}
