package rpdg.problem.loss;

import java.util.Arrays;
import rpdg.linalg.WideSums;

/** The expansion of the multinomial loss. A settled class drops out of the row's softmax. */
final class SoftmaxExpansion extends Expansion {
  /** The most that a proof may change the logarithm of a probability. */
  private static final double NEAR = 0.25;

  private final boolean[] kept;
  private final double[] probabilities;
  private final double settledOdds;
  private int own;
  private int top;

  SoftmaxExpansion(int classes, Easing easing) {
    super(classes, easing);
    this.kept = new boolean[classes];
    this.probabilities = new double[classes];
    this.settledOdds = Math.log(easing.settled() / classes);
  }

  @Override
  public void begin(double label, double weight, WideSums margins) {
    own = (int) label;
    Arrays.fill(kept, false);
    keep(margins);
  }

  private boolean unsettled(WideSums margins, int k) {
    return k == own || !(margins.difference(k, own) <= settledOdds);
  }

  @Override
  public boolean blocks(WideSums margins) {
    for (int k = 0; k < kept.length; k++) {
      if (!kept[k] && unsettled(margins, k)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void keep(WideSums margins) {
    for (int k = 0; k < kept.length; k++) {
      kept[k] |= unsettled(margins, k);
    }
  }

  @Override
  public void expand(WideSums margins, double scale) {
    setOdds(margins);
    double others = 0;
    double settled = 0;
    for (int k = 0; k < kept.length; k++) {
      others += kept[k] && k != top ? probabilities[k] : 0;
      settled += kept[k] || k == top ? 0 : probabilities[k];
    }
    value = margins.difference(top, own) + Math.log1p(others + settled);
    leftOut = settled;
    // Under a cut above 1 the likeliest class could count as settled.
    kept[top] = true;
    double missed = 0;
    for (int k = 0; k < kept.length; k++) {
      probabilities[k] = kept[k] ? probabilities[k] / (1 + others) : 0;
      slopes[k] = probabilities[k];
      missed += k == own ? 0 : slopes[k];
    }
    slopes[own] = -missed;
  }

  /** Sets each class's odds against the likeliest. */
  private void setOdds(WideSums margins) {
    top = own;
    for (int k = 0; k < kept.length; k++) {
      top = margins.difference(k, top) > 0 ? k : top;
    }
    for (int k = 0; k < kept.length; k++) {
      probabilities[k] = Math.exp(margins.difference(k, top));
    }
  }

  @Override
  public boolean whole() {
    for (boolean isKept : kept) {
      if (!isKept) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean exact() {
    return value <= easing.exactLoss();
  }

  @Override
  public double curvature(int output, int partner) {
    return probabilities[output] * probabilities[partner];
  }

  @Override
  public int reference() {
    return top;
  }

  @Override
  public void times(double[] move, double[] change) {
    double mean = mean(move);
    for (int k = 0; k < kept.length; k++) {
      change[k] = probabilities[k] * (move[k] - move[top] - mean);
    }
  }

  private double mean(double[] move) {
    double mean = 0;
    for (int k = 0; k < kept.length; k++) {
      mean += probabilities[k] * (move[k] - move[top]);
    }
    return mean;
  }

  /** The shortfall is a Kullback-Leibler divergence, which is at most the chi-squared one. */
  @Override
  public double gap(double[] move, double[] change, double error) {
    double squares = 0;
    for (int k = 0; k < kept.length; k++) {
      if (!(Math.abs(change[k]) <= (k == top ? NEAR : NEAR - error) * probabilities[k])) {
        return Double.POSITIVE_INFINITY;
      }
      squares += change[k] == 0 ? 0 : change[k] * (change[k] / probabilities[k]);
    }
    return 2 * squares;
  }

  @Override
  public double slopeAlong(WideSums margins, double scale, double[] move, double inScale) {
    setOdds(margins);
    double total = 0;
    double slope = 0;
    for (int k = 0; k < kept.length; k++) {
      total += probabilities[k];
      slope += probabilities[k] * (move[k] - move[own]);
    }
    return slope / total;
  }
}
