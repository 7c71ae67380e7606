package rpdg.data.sweep;

import java.util.Arrays;
import java.util.BitSet;
import rpdg.problem.loss.Batch;

/**
 * A partition's rows that are too long to sum exactly, and the importance sampling of them. They
 * are counted from 0 in the order of the partition.
 */
final class LongRows {
  private static final int THRESHOLD_ROUNDS = 6;

  private final double[][] factors;
  private final BitSet sampled = new BitSet();
  private int[] rows = new int[0];
  private double[] lengths = new double[0];
  private int count;

  LongRows(int outputs) {
    this.factors = new double[outputs][0];
  }

  int count() {
    return count;
  }

  /** Where in the partition the i-th long row is. */
  int row(int i) {
    return rows[i];
  }

  /** Adds row r of a batch that starts at {@code first}, with factors laid out like margins. */
  void add(int first, int r, double[] batchFactors) {
    if (count == rows.length) {
      rows = Arrays.copyOf(rows, Math.max(Batch.CAPACITY, 2 * count));
      lengths = Arrays.copyOf(lengths, rows.length);
      Arrays.setAll(factors, k -> Arrays.copyOf(factors[k], rows.length));
    }
    for (int k = 0; k < factors.length; k++) {
      factors[k][count] = batchFactors[k * Batch.CAPACITY + r];
    }
    rows[count++] = first + r;
  }

  /** Takes the squared lengths of the last batch, which starts at {@code first}. */
  void setLengths(int first, double[] squaredLengths) {
    for (int i = count - 1; i >= 0 && rows[i] >= first; i--) {
      lengths[i] = squaredLengths[rows[i] - first];
    }
  }

  /**
   * Draws a systematic sample of about {@code quota} rows. Returns each long row's weight over its
   * probability, or 0 where it was not drawn. Rows that matter enough are drawn for certain.
   *
   * @param phase uniform in [0, 1)
   */
  double[] sample(Gram gram, double quota, double phase) {
    double[] weights = new double[count];
    Arrays.setAll(weights, i -> gram.weight(factors[gram.output()][i], factors[gram.partner()][i]));
    double threshold = quota < count ? threshold(weights, quota) : 0;
    double due = phase;
    for (int i = 0; i < count; i++) {
      double score = score(weights, i);
      if (score < threshold) {
        due += score / threshold;
        weights[i] = due >= 1 ? weights[i] * threshold / score : 0;
        due -= due >= 1 ? 1 : 0;
      }
      if (weights[i] > 0) {
        sampled.set(i);
      }
    }
    return weights;
  }

  /** The rows that were drawn for any Gram matrix. */
  int sampledRows() {
    return sampled.cardinality();
  }

  private double score(double[] weights, int i) {
    return weights[i] * (lengths[i] > 1 ? lengths[i] : 1);
  }

  /** The score that makes a draw certain, such that about the quota is drawn. */
  private double threshold(double[] weights, double quota) {
    double threshold = Double.POSITIVE_INFINITY;
    for (int round = 0; round < THRESHOLD_ROUNDS; round++) {
      int certain = 0;
      int possible = 0;
      double others = 0;
      for (int i = 0; i < count; i++) {
        double score = score(weights, i);
        possible += score > 0 ? 1 : 0;
        certain += score >= threshold ? 1 : 0;
        others += score >= threshold ? 0 : score;
      }
      if (possible <= quota) {
        return 0;
      }
      if (certain >= quota) {
        break;
      }
      threshold = others / (quota - certain);
    }
    return threshold;
  }
}
