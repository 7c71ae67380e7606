package rpdg.data.block;

import java.util.Arrays;
import rpdg.linalg.Kernels;

/** Gathers {@link Moments} row by row. Sums are taken about each column's first value. */
final class RunningMoments {
  private static final int ORIGIN = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int MIN = 3;
  private static final int MAX = 4;
  private static final int COUNT = 5;
  private static final int WEIGHT = 6;
  private static final int SLOT = 8;

  private final int width;

  /** The dense rows' statistics, a run of the width for each field. */
  private double[] dense = new double[0];

  private long denseRows;
  private double denseWeight;
  private double sparseWeight;

  /** The sparse rows' statistics, a cache line for each column in use. */
  private double[] slots = new double[64 * SLOT];

  private final ColumnIndex index;
  private int used;

  RunningMoments(int width) {
    this.width = width;
    this.index = new ColumnIndex(width);
  }

  void addDense(double[] values, int from, double weight) {
    if (denseRows++ == 0) {
      dense = new double[(COUNT + 1) * width];
      for (int field : new int[] {ORIGIN, MIN, MAX}) {
        System.arraycopy(values, from, dense, field * width, width);
      }
    }
    denseWeight += weight;
    Kernels.BEST.addMoments(values, from, width, weight, dense);
  }

  /** Adds entries that are not 0. */
  void addSparse(int[] columns, double[] values, int from, int to, double weight) {
    sparseWeight += weight;
    for (int e = from; e < to; e++) {
      double value = values[e];
      int slot = index.get(columns[e]);
      int at = SLOT * (slot == ColumnIndex.ABSENT ? open(columns[e], value) : slot);
      double[] table = slots;
      table[at + COUNT]++;
      table[at + WEIGHT] += weight;
      double deviation = value - table[at + ORIGIN];
      if (deviation != 0) {
        table[at + SUM] += weight * deviation;
        table[at + SQUARES] += weight * deviation * deviation;
        table[at + MIN] = Math.min(table[at + MIN], value);
        table[at + MAX] = Math.max(table[at + MAX], value);
      }
    }
  }

  private int open(int column, double value) {
    if ((used + 1) * SLOT > slots.length) {
      slots = Arrays.copyOf(slots, 2 * slots.length);
    }
    slots[used * SLOT + ORIGIN] = value;
    slots[used * SLOT + MIN] = value;
    slots[used * SLOT + MAX] = value;
    index.put(column, used);
    return used++;
  }

  Moments finish() {
    Moments ofDense = new Moments(denseRows == 0 ? 0 : width, denseWeight);
    for (int j = 0; j < ofDense.size(); j++) {
      set(ofDense, j, j, (double) denseRows, denseWeight, dense, j, width);
    }
    Moments ofSparse = new Moments(used, sparseWeight);
    int[] columns = index.columns(used);
    for (int i = 0; i < used; i++) {
      int at = SLOT * index.get(columns[i]);
      set(ofSparse, i, columns[i], slots[at + COUNT], slots[at + WEIGHT], slots, at, 1);
    }
    return ofDense.merge(ofSparse);
  }

  private static void set(
      Moments out, int i, int column, double entries, double weight, double[] t, int at, int step) {
    out.set(
        i,
        column,
        entries,
        t[at + COUNT * step],
        weight,
        t[at + ORIGIN * step],
        t[at + SUM * step],
        t[at + SQUARES * step],
        t[at + MIN * step],
        t[at + MAX * step]);
  }
}
