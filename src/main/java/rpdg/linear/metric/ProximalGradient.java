package rpdg.linear.metric;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.Penalty;

/**
 * Minimises {@code <gradient, x - start> + |x - start|_B^2 / 2 + h(x)} for any penalty, through its
 * prox alone: Beck and Teboulle's FISTA in the norm of a diagonal, with backtracking, and restarted
 * whenever the objective would rise.
 */
final class ProximalGradient {
  private static final int MAX_STEPS = 2000;

  /** The share of the first step's length at which the steps have become too short to matter. */
  private static final double ACCURACY = 1e-3;

  private ProximalGradient() {}

  /**
   * Returns a point that is no worse than the start.
   *
   * @param diagonal about that of B, and above 0
   */
  static double[] solve(
      UnaryOperator<double[]> matrix,
      double[] diagonal,
      Penalty penalty,
      double[] start,
      double[] gradient) {
    double[] weights = diagonal.clone();
    double[] x = start;
    double[] ahead = start;
    double value = 0;
    double first = 0;
    for (int step = 0, sinceRestart = 0; step < MAX_STEPS; step++) {
      double[] slope = Vectors.plus(gradient, 1, matrix.apply(Vectors.minus(ahead, start)));
      double[] point = ahead.clone();
      Arrays.setAll(point, j -> point[j] - slope[j] / weights[j]);
      double[] next = penalty.prox(point, weights);

      double[] move = Vectors.minus(next, ahead);
      double length =
          IntStream.range(0, move.length).mapToDouble(j -> weights[j] * move[j] * move[j]).sum();
      if (Vectors.dot(move, matrix.apply(move)) > length) {
        Vectors.scale(2, weights);
        continue;
      }
      double[] total = Vectors.minus(next, start);
      double nextValue =
          Vectors.dot(total, Vectors.plus(gradient, 0.5, matrix.apply(total)))
              + penalty.nonsmoothChange(start, next);
      if (nextValue > value && sinceRestart > 0) {
        ahead = x;
        sinceRestart = 0;
        continue;
      }
      ahead = Vectors.between(x, next, 1 + sinceRestart / (sinceRestart + 3.0));
      x = next;
      value = nextValue;
      sinceRestart++;
      first = Math.max(first, length);
      if (length <= ACCURACY * ACCURACY * first) {
        break;
      }
    }
    return x;
  }
}
