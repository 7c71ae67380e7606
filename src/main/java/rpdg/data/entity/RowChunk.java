package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.PartitionReader;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.entity.Membership;

/** Rows with their entities, in a few arrays. Each chunk numbers its own entities. */
public final class RowChunk implements Serializable {
  private static final long serialVersionUID = 1;

  // Where a row's numbers are. The values of its entities' slopes follow.
  static final int LABEL = 0;
  static final int WEIGHT = 1;
  static final int OFFSET = 2;
  static final int SLOPES = 3;

  final int stride;
  final int ways;
  final LevelIndex[] levels;
  int rows;

  // Each of these has one row after another.
  double[] numbers = new double[0];
  long[] clusters = new long[0];
  int[] codes = new int[0];

  // The features, as compressed sparse rows.
  int[] starts = new int[1];
  int[] columns = new int[0];
  double[] values = new double[0];

  /** Makes an empty one, for rows with so many entity terms, slopes and clusters. */
  public RowChunk(int terms, int slopes, int ways) {
    this.stride = SLOPES + slopes;
    this.ways = ways;
    levels = new LevelIndex[terms];
    Arrays.setAll(levels, term -> new LevelIndex());
  }

  /** An empty one for rows of the same kind. */
  public RowChunk emptied() {
    return new RowChunk(levels.length, stride - SLOPES, ways);
  }

  /** The rows of at least one chunk, in their order. */
  public static RowChunk of(List<RowChunk> parts) {
    RowChunk all = parts.get(0).emptied();
    all.reserve(
        parts.stream().mapToInt(RowChunk::rows).reduce(0, Math::addExact),
        parts.stream().mapToInt(part -> part.starts[part.rows]).reduce(0, Math::addExact));
    parts.forEach(part -> all.append(part, IntStream.range(0, part.rows).toArray()));
    return all.trimmed();
  }

  public int rows() {
    return rows;
  }

  public LevelIndex levels(int term) {
    return levels[term];
  }

  /** About how much memory the rows take. */
  public long bytes() {
    return (long) rows * (Double.BYTES * (stride + ways) + Integer.BYTES * (levels.length + 1))
        + (long) starts[rows] * (Integer.BYTES + Double.BYTES);
  }

  /** Adds a row. Its features are dense if they have no indices. */
  public void add(
      int @Nullable [] indices, double[] features, double[] target, long[] hashes, Membership row) {
    reserve(1, features.length);
    System.arraycopy(target, 0, numbers, rows * stride, SLOPES);
    System.arraycopy(row.slopes, 0, numbers, rows * stride + SLOPES, stride - SLOPES);
    System.arraycopy(hashes, 0, clusters, rows * ways, ways);
    for (int term = 0; term < levels.length; term++) {
      codes[rows * levels.length + term] = levels[term].add(row.levels[term]);
    }
    int end = starts[rows];
    for (int e = 0; e < features.length; e++) {
      if (features[e] != 0) {
        columns[end] = indices == null ? e : indices[e];
        values[end++] = features[e];
      }
    }
    starts[++rows] = end;
  }

  /** Some of the rows, in the given order. */
  public RowChunk only(int[] some) {
    RowChunk part = emptied();
    part.reserve(some.length, Arrays.stream(some).map(row -> starts[row + 1] - starts[row]).sum());
    part.append(this, some);
    return part.trimmed();
  }

  /** The numbers of the rows, sorted by a key below some limit that a term's entity gives. */
  public int[][] rowsBy(int term, int keys, IntUnaryOperator keyOfEntity) {
    int[] key = IntStream.range(0, levels[term].size()).map(keyOfEntity).toArray();
    int[] counts = new int[keys];
    for (int row = 0; row < rows; row++) {
      counts[key[code(row, term)]]++;
    }
    int[][] parts = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int row = rows - 1; row >= 0; row--) {
      int own = key[code(row, term)];
      parts[own][--counts[own]] = row;
    }
    return parts;
  }

  /** Gives a reader a row, whose features are of some width. */
  public void read(int row, int width, PartitionReader reader) {
    int from = starts[row];
    int to = starts[row + 1];
    reader.addSparse(
        Arrays.copyOfRange(columns, from, to),
        Arrays.copyOfRange(values, from, to),
        to - from,
        width,
        number(row, LABEL),
        number(row, WEIGHT),
        number(row, OFFSET));
  }

  /** A hash of a row's cluster in each way. */
  public long[] clusters(int row) {
    return Arrays.copyOfRange(clusters, row * ways, (row + 1) * ways);
  }

  /** A hash of the rows' numbers and entities, whatever their order. */
  public long fingerprint() {
    int[][] names = new int[levels.length][];
    Arrays.setAll(
        names, term -> IntStream.range(0, levels[term].size()).map(levels[term]::hash).toArray());
    long sum = 0;
    for (int row = 0; row < rows; row++) {
      long hash = 0;
      for (int at = 0; at < stride; at++) {
        hash = mix(hash + Double.doubleToRawLongBits(number(row, at)));
      }
      for (int term = 0; term < levels.length; term++) {
        hash = mix(hash + names[term][code(row, term)]);
      }
      for (int e = starts[row]; e < starts[row + 1]; e++) {
        hash = mix(hash + columns[e] + Double.doubleToRawLongBits(values[e]));
      }
      sum += hash;
    }
    return sum;
  }

  private static long mix(long value) {
    long product = (value ^ (value >>> 32)) * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 29);
  }

  double number(int row, int at) {
    return numbers[row * stride + at];
  }

  int code(int row, int term) {
    return codes[row * levels.length + term];
  }

  private void append(RowChunk other, int[] some) {
    for (int term = 0; term < levels.length; term++) {
      // It saves looking an entity up twice, unless few of them are needed.
      int[] known =
          new int[other.levels[term].size() <= 4L * some.length ? other.levels[term].size() : 0];
      for (int i = 0; i < some.length; i++) {
        int code = other.code(some[i], term);
        int own = known.length == 0 ? 0 : known[code];
        own = own > 0 ? own : levels[term].add(other.levels[term], code) + 1;
        if (known.length > 0) {
          known[code] = own;
        }
        codes[(rows + i) * levels.length + term] = own - 1;
      }
    }
    for (int row : some) {
      System.arraycopy(other.numbers, row * stride, numbers, rows * stride, stride);
      System.arraycopy(other.clusters, row * ways, clusters, rows * ways, ways);
      int entries = other.starts[row + 1] - other.starts[row];
      System.arraycopy(other.columns, other.starts[row], columns, starts[rows], entries);
      System.arraycopy(other.values, other.starts[row], values, starts[rows], entries);
      starts[rows + 1] = starts[rows] + entries;
      rows++;
    }
  }

  private void reserve(int moreRows, int moreEntries) {
    if (rows + moreRows >= starts.length) {
      holdRows(Math.max(rows + moreRows, 2 * rows));
    }
    if (starts[rows] + moreEntries > columns.length) {
      holdEntries(Math.max(starts[rows] + moreEntries, 2 * starts[rows]));
    }
  }

  private void holdRows(int count) {
    if (starts.length != count + 1) {
      starts = Arrays.copyOf(starts, count + 1);
      numbers = Arrays.copyOf(numbers, Math.multiplyExact(count, stride));
      clusters = Arrays.copyOf(clusters, count * ways);
      codes = Arrays.copyOf(codes, Math.multiplyExact(count, levels.length));
    }
  }

  private void holdEntries(int count) {
    if (columns.length != count) {
      columns = Arrays.copyOf(columns, count);
      values = Arrays.copyOf(values, count);
    }
  }

  /** Gives up its room for more rows, and returns itself. */
  public RowChunk trimmed() {
    holdRows(rows);
    holdEntries(starts[rows]);
    Arrays.setAll(levels, term -> levels[term].trimmed());
    return this;
  }
}
