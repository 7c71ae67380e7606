package rpdg.job.features;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/**
 * The different values of a column with the least hashes. They are a fair sample of all its
 * different values, and each is counted exactly.
 */
final class DistinctValues implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int KEPT = 512;

  private long[] hashes = new long[0];
  private long[] counts = new long[0];
  private int size;

  void add(String text, long rows) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = XXH64.hashInt(text.charAt(i), hash);
    }
    count(hash >>> 1, rows);
  }

  void merge(DistinctValues other) {
    for (int i = 0; i < other.size; i++) {
      count(other.hashes[i], other.counts[i]);
    }
  }

  private void count(long hash, long more) {
    if (size == KEPT && hash > hashes[KEPT - 1]) {
      return;
    }
    int at = Arrays.binarySearch(hashes, 0, size, hash);
    if (at < 0) {
      at = -at - 1;
      size = Math.min(KEPT, size + 1);
      if (size > hashes.length) {
        hashes = Arrays.copyOf(hashes, Math.min(KEPT, 2 * size));
        counts = Arrays.copyOf(counts, hashes.length);
      }
      System.arraycopy(hashes, at, hashes, at + 1, size - 1 - at);
      System.arraycopy(counts, at, counts, at + 1, size - 1 - at);
      hashes[at] = hash;
      counts[at] = 0;
    }
    counts[at] += more;
  }

  /** How many values differ: exact below 512, and beyond that with a standard error of 4%. */
  double estimate() {
    return size < KEPT ? size : (KEPT - 1) * (0x1p63 / (double) hashes[KEPT - 1]);
  }

  int sampled() {
    return size;
  }

  /** How many of the sampled values occur in one row only. */
  long single() {
    return Arrays.stream(counts, 0, size).filter(count -> count == 1).count();
  }

  /**
   * Whether most of so many cells hold a value that no other does. That share is Good and Turing's
   * estimate of the chance that a new row has a new value.
   */
  boolean mostlySingle(long cells) {
    return size > 0 && 2 * estimate() * (double) single() / size > (double) cells;
  }
}
