package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The area under the ROC curve, in one pass and bounded memory. It is exact up to {@link #BINS}
 * different scores; beyond that, scores lose their last bits and neighbours count as ties.
 */
final class Auc implements Serializable {
  private static final long serialVersionUID = 1;

  static final int BINS = 100_000;

  private ScoreBins bins;

  private int droppedBits;

  Auc() {
    this(0);
  }

  /** Keeps some further sums for each score, after the weights of its negatives and positives. */
  Auc(int further) {
    bins = new ScoreBins(2 + further);
  }

  void add(double score, boolean positive, double weight) {
    add(score, positive ? 1 : 0, weight);
  }

  /** Adds to one of a score's sums. */
  void add(double score, int sum, double amount) {
    // Adding 0 turns -0 into 0. Flipping a negative's bits makes the keys sort as the scores do.
    long bits = Double.doubleToLongBits(score + 0.0);
    long key = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    bins.add(key >> droppedBits, sum, amount);
    shrink();
  }

  /** The sums of each score, the least score first. */
  double[][] ascending() {
    return bins.ascending();
  }

  void merge(Auc other) {
    coarsen(Math.max(0, other.droppedBits - droppedBits));
    bins.addAll(other.bins, droppedBits - other.droppedBits);
    shrink();
  }

  /** NaN unless both classes occur. */
  double value() {
    double[][] ascending = bins.ascending();
    double allNegatives = Arrays.stream(ascending).mapToDouble(bin -> bin[0]).sum();
    double negatives = 0;
    double positives = 0;
    double ordered = 0;
    for (double[] bin : ascending) {
      // As a share of the negatives, since a product of two weights may underflow.
      ordered += bin[1] * ((negatives + bin[0] / 2) / allNegatives);
      negatives += bin[0];
      positives += bin[1];
    }
    return ordered / positives;
  }

  private void shrink() {
    while (bins.size() > BINS) {
      coarsen(droppedBits == 0 ? 24 : 2);
    }
  }

  private void coarsen(int bits) {
    if (bits > 0) {
      bins = bins.coarser(bits);
      droppedBits += bits;
    }
  }
}
