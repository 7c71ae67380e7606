package rpdg.job.scoring;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;

/** Some sums at each key: a hash table without objects. */
final class ScoreBins implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** The sums that a bin has. */
  private final int width;

  /** For each slot, the number of its bin from 1. Only the bins are serialized. */
  private transient int[] slots = new int[0];

  private long[] keys = new long[0];
  private double[] sums = new double[0];
  private int size;

  ScoreBins(int width) {
    this.width = width;
  }

  int size() {
    return size;
  }

  void add(long key, int sum, double amount) {
    int bin = bin(key);
    sums[width * bin + sum] += amount;
  }

  /** Adds another's bins, whose keys lose some bits. */
  void addAll(ScoreBins finer, int bits) {
    for (int from = 0; from < finer.size; from++) {
      int to = bin(finer.keys[from] >> bits);
      for (int sum = 0; sum < width; sum++) {
        sums[width * to + sum] += finer.sums[width * from + sum];
      }
    }
  }

  /** The same, with keys that have lost some bits. */
  ScoreBins coarser(int bits) {
    ScoreBins coarse = new ScoreBins(width);
    coarse.addAll(this, bits);
    return coarse;
  }

  /** The sums of each bin, in the order of the keys. */
  double[][] ascending() {
    long[] sorted = Arrays.copyOf(keys, size);
    Arrays.sort(sorted);
    return Arrays.stream(sorted)
        .mapToInt(this::bin)
        .mapToObj(bin -> Arrays.copyOfRange(sums, width * bin, width * (bin + 1)))
        .toArray(double[][]::new);
  }

  private int bin(long key) {
    if (slots.length <= 2 * size) {
      slots = new int[8 * Integer.highestOneBit(size + 1)];
      for (int bin = 0; bin < size; bin++) {
        slots[slot(keys[bin])] = bin + 1;
      }
    }
    int slot = slot(key);
    if (slots[slot] == 0) {
      if (size == keys.length) {
        resize(2 * size + 16);
      }
      keys[size++] = key;
      slots[slot] = size;
    }
    return slots[slot] - 1;
  }

  private int slot(long key) {
    int unusedBits = Long.SIZE - Integer.numberOfTrailingZeros(slots.length);
    int slot = (int) (((key ^ (key >>> Integer.SIZE)) * GOLDEN_RATIO) >>> unusedBits);
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void resize(int bins) {
    keys = Arrays.copyOf(keys, bins);
    sums = Arrays.copyOf(sums, width * bins);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    resize(size);
    out.defaultWriteObject();
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    slots = new int[0];
  }
}
