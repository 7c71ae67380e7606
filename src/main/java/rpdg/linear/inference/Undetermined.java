package rpdg.linear.inference;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds the coefficients that have no finite estimate. Their robust errors would look small, since
 * the rows that they separate have no residuals.
 */
final class Undetermined {
  /**
   * At an optimum Newton's step is 0. Under separation it keeps moving margins, by about 1 for the
   * logit and log links, and by some hundredths for those with thinner tails.
   */
  private static final double MOVING = 1e-3;

  /** A direction's terms below this share of its greatest are rounding. */
  private static final double TRACE = 1e-6;

  private Undetermined() {}

  static BitSet features(Information information, boolean separable) {
    Variables variables = information.variables();
    BitSet features = new BitSet();
    for (double[] combination : information.singular().values()) {
      double[] moves = moves(information, combination);
      double greatest = IntStream.range(0, moves.length).mapToDouble(v -> moves[v]).max().orElse(0);
      variables
          .where(v -> moves[v] > TRACE * greatest)
          .map(variables::feature)
          .forEach(features::set);
    }
    if (separable) {
      double[] moves = moves(information, information.newtonStep());
      variables.where(v -> moves[v] > MOVING).map(variables::feature).forEach(features::set);
    }
    return features;
  }

  /** How far each coefficient's part of a step moves the margins. */
  private static double[] moves(Information information, double[] combination) {
    double[] moves = information.toCoefficients(combination);
    for (int v = 0; v < moves.length; v++) {
      moves[v] = Math.abs(moves[v]) * information.variables().reach(v);
    }
    return moves;
  }
}
