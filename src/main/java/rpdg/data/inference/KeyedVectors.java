package rpdg.data.inference;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A list of sparse vectors with keys, in a few flat arrays. Some are kept apart, and never added to
 * others. A class, for Kryo's sake.
 */
public final class KeyedVectors implements Serializable {
  private static final long serialVersionUID = 1;

  /** Takes a key's vector: the first {@code count} indices and values, which are then reused. */
  interface SumSink {
    void add(long key, int[] indices, double[] values, int count);
  }

  private long[] keys = new long[0];
  private boolean[] apart = new boolean[0];
  private int[] starts = new int[1];
  private int[] indices = new int[0];
  private double[] values = new double[0];
  private int size;

  int entries() {
    return starts[size];
  }

  void add(long key, int[] ownIndices, double[] ownValues, int count) {
    int from = entries();
    reserve(1, count);
    System.arraycopy(ownIndices, 0, indices, from, count);
    System.arraycopy(ownValues, 0, values, from, count);
    keys[size] = key;
    starts[++size] = from + count;
  }

  void addApart(long key, int[] ownIndices, double[] ownValues, int count) {
    add(key, ownIndices, ownValues, count);
    apart[size - 1] = true;
  }

  void addAll(KeyedVectors other) {
    int from = entries();
    reserve(other.size, other.entries());
    System.arraycopy(other.indices, 0, indices, from, other.entries());
    System.arraycopy(other.values, 0, values, from, other.entries());
    for (int i = 0; i < other.size; i++) {
      keys[size] = other.keys[i];
      apart[size] = other.apart[i];
      starts[++size] = from + other.starts[i + 1];
    }
  }

  private void reserve(int vectors, int entries) {
    if (size + vectors > keys.length) {
      keys = Arrays.copyOf(keys, (size + vectors) * 3 / 2);
      apart = Arrays.copyOf(apart, keys.length);
      starts = Arrays.copyOf(starts, keys.length + 1);
    }
    if (entries() + entries > indices.length) {
      indices = Arrays.copyOf(indices, (entries() + entries) * 3 / 2);
      values = Arrays.copyOf(values, indices.length);
    }
  }

  /** Gives up the spare room, which would be serialised too. */
  KeyedVectors trimmed() {
    keys = Arrays.copyOf(keys, size);
    apart = Arrays.copyOf(apart, size);
    starts = Arrays.copyOf(starts, size + 1);
    indices = Arrays.copyOf(indices, entries());
    values = Arrays.copyOf(values, entries());
    return this;
  }

  /** One vector for each key, and those that are kept apart. Indices are below {@code length}. */
  KeyedVectors summed(int length) {
    KeyedVectors sums = new KeyedVectors();
    forEachSum(length, sums::addApart, sums::add);
    return sums;
  }

  /**
   * Adds up each key's vectors, in an order that depends only on the list. Those that are kept
   * apart are passed on just before their key's sum.
   */
  void forEachSum(int length, SumSink ofApart, SumSink sink) {
    int[] earlier = new int[size];
    int[] sumIndices = new int[length];
    double[] sumValues = new double[length];
    // Where each index is in the sum. An entry is stale unless sumPlaces agrees.
    int[] found = new int[length];
    for (int last : chain(earlier)) {
      int count = 0;
      for (int i = last; i >= 0; i = earlier[i]) {
        if (apart[i]) {
          int end = starts[i + 1];
          ofApart.add(
              keys[i],
              Arrays.copyOfRange(indices, starts[i], end),
              Arrays.copyOfRange(values, starts[i], end),
              end - starts[i]);
          continue;
        }
        for (int e = starts[i]; e < starts[i + 1]; e++) {
          int at = found[indices[e]];
          if (at < count && sumIndices[at] == indices[e]) {
            sumValues[at] += values[e];
          } else {
            found[indices[e]] = count;
            sumIndices[count] = indices[e];
            sumValues[count++] = values[e];
          }
        }
      }
      if (last >= 0) {
        sink.add(keys[last], sumIndices, sumValues, count);
      }
    }
  }

  /**
   * Links each vector to the one before it with the same key, or to -1. Returns a hash table that
   * holds each key's last vector, and -1 elsewhere. The keys are hashes already.
   */
  private int[] chain(int[] earlier) {
    int[] table = new int[4 * Integer.highestOneBit(size + 1)];
    int mask = table.length - 1;
    Arrays.fill(table, -1);
    for (int i = 0; i < size; i++) {
      int slot = (int) keys[i] & mask;
      while (table[slot] >= 0 && keys[table[slot]] != keys[i]) {
        slot = (slot + 1) & mask;
      }
      earlier[i] = table[slot];
      table[slot] = i;
    }
    return table;
  }
}
