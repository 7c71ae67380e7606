package rpdg.data.block;

import java.io.Serializable;
import java.util.Arrays;

/** Weighted statistics of some columns, over the entries that were stored for them. */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  static final Moments NONE = new Moments(0);

  private static final int ENTRIES = 0;
  private static final int NON_ZEROS = 1;
  private static final int WEIGHT = 2;
  private static final int MEAN = 3;
  private static final int SQUARES = 4;
  private static final int MIN = 5;
  private static final int MAX = 6;
  private static final int FIELDS = 7;

  /** The bytes that a column takes. */
  public static final int COLUMN_BYTES = FIELDS * Double.BYTES + Integer.BYTES;

  /** Ascending. */
  private final int[] columns;

  private final double[] table;

  Moments(int count) {
    this(new int[count], new double[count * FIELDS]);
  }

  private Moments(int[] columns, double[] table) {
    this.columns = columns;
    this.table = table;
  }

  /** Sets the i-th column from the sums of its deviations from an origin, and of their squares. */
  void set(
      int i,
      int column,
      double entries,
      double nonZeros,
      double weight,
      double origin,
      double sum,
      double squares,
      double min,
      double max) {
    columns[i] = column;
    int at = i * FIELDS;
    table[at + ENTRIES] = entries;
    table[at + NON_ZEROS] = nonZeros;
    table[at + WEIGHT] = weight;
    table[at + MEAN] = origin + sum / weight;
    table[at + SQUARES] = Math.max(0, squares - sum * (sum / weight));
    table[at + MIN] = min;
    table[at + MAX] = max;
  }

  public int size() {
    return columns.length;
  }

  public int column(int i) {
    return columns[i];
  }

  public double nonZeros(int i) {
    return table[i * FIELDS + NON_ZEROS];
  }

  public double mean(int i) {
    return table[i * FIELDS + MEAN];
  }

  /** The weighted sum of squared deviations from the mean. */
  public double squares(int i) {
    return table[i * FIELDS + SQUARES];
  }

  public double min(int i) {
    return table[i * FIELDS + MIN];
  }

  public double max(int i) {
    return table[i * FIELDS + MAX];
  }

  /** The statistics of both sets of rows. */
  Moments merge(Moments other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    int[] union = union(columns, other.columns);
    double[] merged = new double[union.length * FIELDS];
    int mine = 0;
    int theirs = 0;
    for (int i = 0; i < union.length; i++) {
      if (mine < size() && columns[mine] == union[i]) {
        System.arraycopy(table, mine++ * FIELDS, merged, i * FIELDS, FIELDS);
      }
      if (theirs < other.size() && other.columns[theirs] == union[i]) {
        add(other.table, theirs++ * FIELDS, merged, i * FIELDS);
      }
    }
    return new Moments(union, merged);
  }

  /** The statistics over all rows, in which an entry that was not stored is 0. */
  public Moments withZeros(long rows, double weight) {
    double[] whole = table.clone();
    double[] zeros = new double[FIELDS];
    for (int at = 0; at < whole.length; at += FIELDS) {
      zeros[ENTRIES] = rows - whole[at + ENTRIES];
      zeros[WEIGHT] = Math.max(0, weight - whole[at + WEIGHT]);
      if (zeros[ENTRIES] > 0) {
        add(zeros, 0, whole, at);
      }
    }
    return new Moments(columns, whole);
  }

  /** Chan's update, which subtracts no large sums. */
  private static void add(double[] part, int from, double[] total, int at) {
    if (total[at + ENTRIES] == 0) {
      System.arraycopy(part, from, total, at, FIELDS);
      return;
    }
    double weight = total[at + WEIGHT] + part[from + WEIGHT];
    double share = part[from + WEIGHT] / weight;
    double apart = part[from + MEAN] - total[at + MEAN];
    total[at + SQUARES] += part[from + SQUARES] + apart * apart * share * total[at + WEIGHT];
    total[at + MEAN] += apart * share;
    total[at + WEIGHT] = weight;
    total[at + ENTRIES] += part[from + ENTRIES];
    total[at + NON_ZEROS] += part[from + NON_ZEROS];
    total[at + MIN] = Math.min(total[at + MIN], part[from + MIN]);
    total[at + MAX] = Math.max(total[at + MAX], part[from + MAX]);
  }

  private static int[] union(int[] a, int[] b) {
    int[] union = new int[a.length + b.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < a.length || j < b.length) {
      int next = j == b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
      i += i < a.length && a[i] == next ? 1 : 0;
      j += j < b.length && b[j] == next ? 1 : 0;
      union[count++] = next;
    }
    return Arrays.copyOf(union, count);
  }
}
