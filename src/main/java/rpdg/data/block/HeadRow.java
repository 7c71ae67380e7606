package rpdg.data.block;

/** The entries of a sparse row in the first places of a model, in order, with the intercept's 1. */
public final class HeadRow {
  private final int head;
  private final long[] present;
  private final double[] byPlace;
  private final int[] places;
  private final double[] entries;
  private int size;

  public HeadRow(int head) {
    this.head = head;
    this.present = new long[head / Long.SIZE + 1];
    this.byPlace = new double[head + 1];
    this.places = new int[head];
    this.entries = new double[head];
  }

  void offer(int place, double value) {
    // Every later place lands on one spare slot, since a branch here could not be predicted.
    int slot = Math.min(place, head);
    present[slot >> 6] |= 1L << slot;
    byPlace[slot] = value;
  }

  /** Ends a row. */
  void sort() {
    offer(0, 1);
    present[head >> 6] &= ~(1L << head);
    size = 0;
    for (int word = 0; word < present.length; word++) {
      for (long bits = present[word]; bits != 0; bits &= bits - 1) {
        int place = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        places[size] = place;
        entries[size++] = byPlace[place];
      }
      present[word] = 0;
    }
  }

  public int size() {
    return size;
  }

  /** Adds a multiple of the row's outer product to a lower triangle that is packed by rows. */
  public void addOuterProduct(double factor, double[] triangle, int from) {
    for (int a = 0; a < size; a++) {
      int row = from + places[a] * (places[a] + 1) / 2;
      SparseRows.axpy(places, 0, a + 1, entries, 0, factor * entries[a], triangle, row);
    }
  }
}
