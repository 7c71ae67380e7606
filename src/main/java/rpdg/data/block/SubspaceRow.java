package rpdg.data.block;

import java.util.Arrays;

/**
 * A row's entries in the subspace, which is the few indices of a model that a Gram matrix covers.
 */
public final class SubspaceRow {
  /** Ascending, from the intercept's 0. */
  final int[] subspace;

  /** Where each index is in the subspace. All others share one spare slot, which saves a branch. */
  private final char[] slots;

  private final long[] present;
  private final double[] bySlot;
  private final int[] listed;
  private final double[] entries;
  private int size;

  /** Takes the subspace, and the number of indices that a model has for an output. */
  public SubspaceRow(int[] subspace, int stride) {
    this.subspace = subspace;
    this.slots = new char[stride];
    Arrays.fill(slots, (char) subspace.length);
    for (int i = 0; i < subspace.length; i++) {
      slots[subspace[i]] = (char) i;
    }
    this.present = new long[subspace.length / Long.SIZE + 1];
    this.bySlot = new double[subspace.length + 1];
    this.listed = new int[subspace.length];
    this.entries = new double[subspace.length];
  }

  void offer(int index, double value) {
    int slot = slots[index];
    present[slot >> 6] |= 1L << slot;
    bySlot[slot] = value;
  }

  /** Ends a row: lists what was offered in order, after the intercept's 1. */
  void sort() {
    offer(0, 1);
    present[subspace.length >> 6] &= ~(1L << subspace.length);
    size = 0;
    for (int word = 0; word < present.length; word++) {
      for (long bits = present[word]; bits != 0; bits &= bits - 1) {
        int slot = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        listed[size] = slot;
        entries[size++] = bySlot[slot];
      }
      present[word] = 0;
    }
  }

  public int size() {
    return size;
  }

  /** Adds a multiple of the row to a dense one. */
  void addTo(double factor, double[] dense, int from) {
    SparseRows.axpy(listed, 0, size, entries, 0, factor, dense, from);
  }

  /** Adds a multiple of the row's outer product to a lower triangle that is packed by rows. */
  public void addOuterProduct(double factor, double[] triangle, int from) {
    for (int a = 0; a < size; a++) {
      int row = from + listed[a] * (listed[a] + 1) / 2;
      SparseRows.axpy(listed, 0, a + 1, entries, 0, factor * entries[a], triangle, row);
    }
  }
}
