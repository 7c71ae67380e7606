package rpdg.data.block;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A few rows' labels and weights, for sizes that no outlier can move. It keeps the distinct rows of
 * least hash, so it depends on neither the order of the rows nor their partitions.
 */
public final class LabelSample implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SIZE = 127;

  /** The bytes that a sample takes. */
  static final int BYTES = SIZE * (Long.BYTES + 2 * Double.BYTES);

  private final long[] hashes = new long[SIZE];
  private final double[] values = new double[SIZE];
  private final double[] weights = new double[SIZE];
  private int count;

  void offer(long hash, double value, double weight) {
    if (count == SIZE && hash >= hashes[SIZE - 1]) {
      return;
    }
    int at = -Arrays.binarySearch(hashes, 0, count, hash) - 1;
    if (at >= 0) {
      count = Math.min(SIZE, count + 1);
      System.arraycopy(hashes, at, hashes, at + 1, count - at - 1);
      System.arraycopy(values, at, values, at + 1, count - at - 1);
      System.arraycopy(weights, at, weights, at + 1, count - at - 1);
      weights[at] = weight;
      hashes[at] = hash;
      values[at] = value;
    }
  }

  LabelSample merge(LabelSample other) {
    LabelSample both = new LabelSample();
    for (LabelSample part : List.of(this, other)) {
      for (int i = 0; i < part.count; i++) {
        both.offer(part.hashes[i], part.values[i], part.weights[i]);
      }
    }
    return both;
  }

  public double median() {
    return median(Arrays.stream(values, 0, count));
  }

  public double medianWeight() {
    return median(Arrays.stream(weights, 0, count));
  }

  /** The median distance from a centre, of the labels that differ from it; 0 if none does. */
  public double distanceFrom(double centre) {
    return median(
        Arrays.stream(values, 0, count).map(value -> Math.abs(value - centre)).filter(d -> d > 0));
  }

  private static double median(DoubleStream numbers) {
    double[] sorted = numbers.sorted().toArray();
    return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
  }
}
