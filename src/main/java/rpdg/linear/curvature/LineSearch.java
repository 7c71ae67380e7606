package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Move;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;

/**
 * Chooses the length of a step, and keeps the step only if the objective falls. It tries the full
 * length first, unless recent steps show that the metric misjudges it. Then, or if the full length
 * fails badly, one pass scans many lengths for the best.
 */
final class LineSearch {
  /** Armijo's condition: the share of the descent that a step must gain. */
  private static final double SUFFICIENT = 1e-4;

  private static final int MAX_TRIES = 20;
  private static final double[] LENGTHS = {
    1e-3, 0.004, 0.016, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.4, 2, 3, 5
  };

  /** A step was misjudged if the slope at its end is still this share of that at its start. */
  private static final double MISJUDGED = 0.25;

  /** A step that fails by so much that a parabola shortens it below this share is no parabola. */
  private static final double FAR_TOO_LONG = 0.2;

  /** Unless its kink at 0 is smoothed, Huber's scale shrinks by at most this factor in a step. */
  private static final double SCALE_SHRINK = 0.2;

  private final LinearSum sum;
  private final Penalty penalty;
  private final int[] bounded;
  @Saved private boolean misjudged;

  LineSearch(LinearSum sum) {
    this.sum = sum;
    this.penalty = sum.penalty();
    ElasticNet box = sum.coordinates().net();
    this.bounded = IntStream.range(0, box.dimension()).filter(j -> !box.unbounded(j)).toArray();
  }

  /**
   * Searches along a step that used the full gradient.
   *
   * @param descent the start's {@linkplain Point#descent descent} to the target
   * @param scanPays whether a pass is cheap beside finding another step
   */
  Optional<Move> search(
      Point from, double[] target, double descent, boolean scanPays, Budget budget) {
    double longest = longest(from.x(), target);
    // A scan compares values, and so is blind once they differ by little more than rounding.
    boolean mayScan = descent > 1e3 * Candidate.NOISE * from.objective();
    boolean scan = misjudged && scanPays;
    double length = Math.min(1, longest);
    for (int i = 0; i < MAX_TRIES && descent > 0 && budget.allows(1); i++) {
      if (scan && mayScan && budget.passesLeft() >= 2) {
        length = best(from, target, i == 0 ? longest : length);
        mayScan = false;
      }
      double[] x = along(from.x(), target, length);
      if (Arrays.equals(x, from.x())) {
        break;
      }
      Point next = sum.point(x);
      double most = length == 1 ? descent : from.descent(x, penalty);
      double back = next.descent(from.x(), penalty);
      double decrease = from.decrease(next, most, back, sum.family().convex());
      if (decrease >= SUFFICIENT * length * descent) {
        double slope = back / (length * descent);
        misjudged = length != 1 || Math.abs(slope) > MISJUDGED;
        return Optional.of(new Move(next, length, decrease));
      }
      // The minimum of the parabola through what is known, within reason.
      double parabola = length * descent / (2 * (length * descent - decrease));
      scan = parabola < FAR_TOO_LONG;
      length *=
          scan && mayScan ? FAR_TOO_LONG : Math.max(i < 3 ? 0.05 : 1e-3, Math.min(0.5, parabola));
    }
    return Optional.empty();
  }

  private static double[] along(double[] from, double[] target, double length) {
    return length == 1 ? target : Vectors.between(from, target, length);
  }

  /** One pass, for the best of the lengths up to a limit. */
  private double best(Point from, double[] target, double limit) {
    double[] lengths =
        Arrays.stream(LENGTHS).map(length -> Math.min(length, limit)).distinct().toArray();
    double[] values = sum.lossAlong(from.x(), target, lengths);
    // The objective is convex along the line, so the penalty is needed only on the way downhill.
    IntToDoubleFunction objective =
        l -> values[l] + penalty.value(along(from.x(), target, lengths[l]));
    int best = (int) Arrays.stream(lengths).filter(length -> length <= 1).count() - 1;
    double least = objective.applyAsDouble(best);
    for (int turn : new int[] {-1, 1}) {
      for (int l = best + turn; l >= 0 && l < lengths.length; l += turn) {
        double value = objective.applyAsDouble(l);
        if (!(value < least) && (Double.isFinite(least) || turn > 0)) {
          break;
        }
        best = l;
        least = value;
      }
    }
    return lengths[best];
  }

  /** The greatest length that stays within the bounds, and keeps Huber's scale from collapsing. */
  private double longest(double[] from, double[] target) {
    ElasticNet box = sum.coordinates().net();
    double longest = Double.POSITIVE_INFINITY;
    for (int j : bounded) {
      double edge = target[j] > from[j] ? box.upper()[j] : box.lower()[j];
      if (Double.isFinite(edge) && target[j] != from[j]) {
        longest = Math.min(longest, Math.max(1, 0.999 * (edge - from[j]) / (target[j] - from[j])));
      }
    }
    Layout layout = sum.layout();
    if (!layout.scale() || sum.family().curvatureRange(0) > 0) {
      return longest;
    }
    double scale = from[layout.scaleIndex()];
    double drop = scale - target[layout.scaleIndex()];
    return drop > 0 ? Math.min(longest, (1 - SCALE_SHRINK) * scale / drop) : longest;
  }
}
