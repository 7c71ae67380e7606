package rpdg.problem.entity;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Numbers levels in the order in which they are added. Millions fit in a few arrays, which are
 * quick to send. Digits that differ only in leading zeros are one level, spelt as it first came,
 * since many programs drop those zeros. Any number of threads may look levels up, or one add them.
 */
public final class LevelIndex implements Serializable {
  private static final long serialVersionUID = 1;

  /** All names in UTF-8, and where each starts. */
  private byte[] bytes = new byte[64];

  private int[] starts = new int[9];
  private int size;

  /** An open-addressing table of hashes and numbers, which is built where it is first needed. */
  private transient volatile long @Nullable [] slots;

  public static LevelIndex of(List<String> levels) {
    LevelIndex index = new LevelIndex();
    levels.forEach(index::add);
    return index;
  }

  /** What all spellings of a level have in common. */
  public static String key(String level) {
    byte[] name = level.getBytes(StandardCharsets.UTF_8);
    return level.substring(pastZeros(name, 0, name.length));
  }

  public int size() {
    return size;
  }

  public String name(int at) {
    return new String(bytes, starts[at], starts[at + 1] - starts[at], StandardCharsets.UTF_8);
  }

  public List<String> names() {
    return IntStream.range(0, size).mapToObj(this::name).toList();
  }

  /** A well-mixed hash of a level, which is the same in every run. */
  public int hash(int at) {
    return hash(bytes, pastZeros(bytes, starts[at], starts[at + 1]), starts[at + 1]);
  }

  /** Which of some buckets a level belongs to. A table's slots follow the hash's other end. */
  public int bucket(int at, int buckets) {
    return (int) ((Integer.toUnsignedLong(hash(at)) * buckets) >>> Integer.SIZE);
  }

  /** Returns the level's number, which is new unless it was there. */
  public int add(String level) {
    byte[] name = level.getBytes(StandardCharsets.UTF_8);
    return locate(name, 0, name.length, true);
  }

  public int add(LevelIndex other, int at) {
    return locate(other.bytes, other.starts[at], other.starts[at + 1], true);
  }

  /** A level's number, or -1. */
  public int find(String level) {
    byte[] name = level.getBytes(StandardCharsets.UTF_8);
    return locate(name, 0, name.length, false);
  }

  public int find(LevelIndex other, int at) {
    return locate(other.bytes, other.starts[at], other.starts[at + 1], false);
  }

  /** Some different levels, numbered in the given order. */
  public LevelIndex only(int[] levels) {
    LevelIndex some = new LevelIndex();
    some.starts = new int[levels.length + 1];
    some.bytes = new byte[Arrays.stream(levels).map(at -> starts[at + 1] - starts[at]).sum()];
    for (int at : levels) {
      some.append(bytes, starts[at], starts[at + 1]);
    }
    return some;
  }

  /** The same levels, without room for more. */
  public LevelIndex trimmed() {
    LevelIndex same = new LevelIndex();
    same.bytes = Arrays.copyOf(bytes, starts[size]);
    same.starts = Arrays.copyOf(starts, size + 1);
    same.size = size;
    return same;
  }

  private int locate(byte[] name, int from, int to, boolean add) {
    long[] table = slots;
    if (table == null || table.length <= 2 * size) {
      table = tabulate();
      slots = table;
    }
    int first = pastZeros(name, from, to);
    int hash = hash(name, first, to);
    int slot = hash & (table.length - 1);
    for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
      int at = (int) table[slot] - 1;
      if ((int) (table[slot] >>> Integer.SIZE) == hash) {
        int end = starts[at + 1];
        if (Arrays.equals(name, first, to, bytes, pastZeros(bytes, starts[at], end), end)) {
          return at;
        }
      }
    }
    if (!add) {
      return -1;
    }
    append(name, from, to);
    table[slot] = (long) hash << Integer.SIZE | size;
    return size - 1;
  }

  private long[] tabulate() {
    long[] table = new long[4 * Integer.highestOneBit(size + 4)];
    for (int at = 0; at < size; at++) {
      int hash = hash(at);
      int slot = hash & (table.length - 1);
      while (table[slot] != 0) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = (long) hash << Integer.SIZE | (at + 1);
    }
    return table;
  }

  private void append(byte[] name, int from, int to) {
    int end = Math.addExact(starts[size], to - from);
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(end, 2 * bytes.length));
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(name, from, bytes, starts[size], to - from);
    starts[++size] = end;
  }

  private static int pastZeros(byte[] name, int from, int to) {
    int first = from;
    while (first < to - 1 && name[first] == '0') {
      first++;
    }
    for (int i = first; first > from && i < to; i++) {
      if (name[i] < '0' || name[i] > '9') {
        return from;
      }
    }
    return first;
  }

  private static int hash(byte[] name, int from, int to) {
    long hash = 0;
    for (int i = from; i < to; i++) {
      hash = (hash + name[i] + 1) * 0x9E3779B97F4A7C15L;
    }
    return (int) (((hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L) >>> Integer.SIZE);
  }
}
