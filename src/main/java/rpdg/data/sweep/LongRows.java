package rpdg.data.sweep;

import java.util.BitSet;
import rpdg.problem.loss.Batch;

/** A partition's rows that are too long to sum exactly, and the importance sampling of them. */
final class LongRows {
  private static final int THRESHOLD_ROUNDS = 6;

  private final int rows;
  private final double[][] curvatures;
  private final BitSet sampled = new BitSet();
  private double[] lengths = new double[0];

  LongRows(int outputs, int rows) {
    this.rows = rows;
    this.curvatures = new double[outputs][0];
  }

  boolean isEmpty() {
    return lengths.length == 0;
  }

  /** Marks a row as long, with the curvatures of the batch's row r times a factor. */
  void setCurvatures(int row, Batch batch, int r, double factor) {
    if (isEmpty()) {
      lengths = new double[rows];
      for (int k = 0; k < curvatures.length; k++) {
        curvatures[k] = new double[rows];
      }
    }
    for (int k = 0; k < curvatures.length; k++) {
      curvatures[k][row] = factor * batch.margins[k * Batch.CAPACITY + r];
    }
  }

  void setLengths(int first, double[] squaredLengths, int count) {
    System.arraycopy(squaredLengths, 0, lengths, first, count);
  }

  /**
   * Draws a systematic sample for an output. Returns each row's curvature over its probability, or
   * 0 where it was not drawn. Rows that matter enough are drawn for certain.
   *
   * @param phase uniform in [0, 1)
   */
  double[] sample(int output, double share, double phase) {
    double[] weights = curvatures[output];
    double threshold = share < 1 ? threshold(weights, Math.ceil(share * rows)) : 0;
    double due = phase;
    for (int row = 0; row < rows; row++) {
      double score = score(weights, row);
      if (score < threshold) {
        due += score / threshold;
        weights[row] = due >= 1 ? weights[row] * threshold / score : 0;
        due -= due >= 1 ? 1 : 0;
      }
      if (weights[row] > 0) {
        sampled.set(row);
      }
    }
    return weights;
  }

  /** The rows that were drawn for any output. */
  int sampledRows() {
    return sampled.cardinality();
  }

  private double score(double[] weights, int row) {
    return weights[row] * (lengths[row] > 1 ? lengths[row] : 1);
  }

  /** The score that makes a draw certain, such that about the quota is drawn. */
  private double threshold(double[] weights, double quota) {
    double threshold = Double.POSITIVE_INFINITY;
    for (int round = 0; round < THRESHOLD_ROUNDS; round++) {
      int certain = 0;
      int possible = 0;
      double others = 0;
      for (int row = 0; row < rows; row++) {
        double score = score(weights, row);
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
