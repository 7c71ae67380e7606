package rpdg.job.scoring;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The area under the ROC curve, in one pass and bounded memory. It is exact up to {@link #BINS}
 * different scores; beyond that, scores lose their last bits and neighbours count as ties.
 */
final class Auc implements Serializable {
  private static final long serialVersionUID = 1;

  static final int BINS = 100_000;

  /** The weights of the negative and the positive rows at each score. */
  private Map<Long, double[]> bins = new HashMap<>();

  private int droppedBits;

  void add(double score, boolean positive, double weight) {
    // Adding 0 turns -0 into 0. Flipping a negative's bits makes the keys sort as the scores do.
    long bits = Double.doubleToLongBits(score + 0.0);
    long key = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    bins.computeIfAbsent(key >> droppedBits, absent -> new double[2])[positive ? 1 : 0] += weight;
    shrink();
  }

  void merge(Auc other) {
    coarsen(Math.max(0, other.droppedBits - droppedBits));
    addAll(other.bins, droppedBits - other.droppedBits);
    shrink();
  }

  /** NaN unless both classes occur. */
  double value() {
    double negatives = 0;
    double positives = 0;
    double ordered = 0;
    for (double[] bin : new TreeMap<>(bins).values()) {
      ordered += bin[1] * (negatives + bin[0] / 2);
      negatives += bin[0];
      positives += bin[1];
    }
    return ordered / (positives * negatives);
  }

  private void shrink() {
    while (bins.size() > BINS) {
      coarsen(droppedBits == 0 ? 24 : 2);
    }
  }

  private void coarsen(int bits) {
    if (bits > 0) {
      Map<Long, double[]> finer = bins;
      bins = new HashMap<>();
      droppedBits += bits;
      addAll(finer, bits);
    }
  }

  private void addAll(Map<Long, double[]> finer, int bits) {
    finer.forEach(
        (key, weights) -> {
          double[] bin = bins.computeIfAbsent(key >> bits, absent -> new double[2]);
          bin[0] += weights[0];
          bin[1] += weights[1];
        });
  }
}
