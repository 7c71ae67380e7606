package rpdg.job.scoring;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;

/** The weights of the negative and the positive rows at each key: a hash table without objects. */
final class ScoreBins implements Serializable {
  private static final long serialVersionUID = 1;

  /** Room for twice {@link Auc#BINS}, which two merged tables may hold, with slots to spare. */
  private static final int SLOT_BITS = 18;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Takes a bin. */
  interface BinConsumer {
    void accept(long key, double negative, double positive);
  }

  /** For each slot, the number of its bin from 1. Only the bins are serialized. */
  private transient int[] slots = new int[0];

  private long[] keys = new long[0];
  private double[] weights = new double[0];
  private int size;

  int size() {
    return size;
  }

  void add(long key, double negative, double positive) {
    int bin = bin(key);
    weights[2 * bin] += negative;
    weights[2 * bin + 1] += positive;
  }

  void forEach(BinConsumer consumer) {
    for (int bin = 0; bin < size; bin++) {
      consumer.accept(keys[bin], weights[2 * bin], weights[2 * bin + 1]);
    }
  }

  /** The two weights of each bin, in the order of the keys. */
  double[][] ascending() {
    long[] sorted = Arrays.copyOf(keys, size);
    Arrays.sort(sorted);
    return Arrays.stream(sorted)
        .mapToInt(this::bin)
        .mapToObj(bin -> Arrays.copyOfRange(weights, 2 * bin, 2 * bin + 2))
        .toArray(double[][]::new);
  }

  private int bin(long key) {
    if (slots.length == 0) {
      slots = new int[1 << SLOT_BITS];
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
    int slot = (int) (((key ^ (key >>> Integer.SIZE)) * GOLDEN_RATIO) >>> (Long.SIZE - SLOT_BITS));
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void resize(int bins) {
    keys = Arrays.copyOf(keys, bins);
    weights = Arrays.copyOf(weights, 2 * bins);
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
