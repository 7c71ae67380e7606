package rpdg.data.block;

import java.util.Arrays;
import java.util.function.Consumer;

/** Packs rows into blocks, each in the layout and value type that suit its rows. */
final class BlockBuilder {
  /** Keeps a block's arrays below the size that G1 allocates wastefully. */
  private static final int ENTRIES = 60_000;

  private static final int ROWS = 4096;

  /** What a sparse entry costs in MLlib, which no dense block may exceed for a non-zero. */
  private static final int SPARSE_ENTRY_BYTES = 12;

  private final int width;
  private final Consumer<Block> sink;
  private final int[] starts = new int[ROWS + 1];
  private final double[] labels = new double[ROWS];
  private final double[] weights = new double[ROWS];
  private final double[] offsets = new double[ROWS];
  private double[] values = new double[0];

  /** Not kept while all rows are dense. */
  private int[] columns = new int[0];

  private boolean dense = true;
  private int rows;

  BlockBuilder(int width, Consumer<Block> sink) {
    this.width = width;
    this.sink = sink;
  }

  void addDense(double[] row, double label, double weight, double offset) {
    makeRoom(width);
    int end = starts[rows];
    if (dense) {
      System.arraycopy(row, 0, values, end, width);
      end += width;
    } else {
      end = appendNonZeros(row, 0, end);
    }
    endRow(end, label, weight, offset);
  }

  void addSparse(
      int[] rowColumns, double[] row, int length, double label, double weight, double offset) {
    makeRoom(length);
    if (dense) {
      makeSparse();
    }
    System.arraycopy(rowColumns, 0, columns, starts[rows], length);
    System.arraycopy(row, 0, values, starts[rows], length);
    endRow(starts[rows] + length, label, weight, offset);
  }

  private void makeRoom(int length) {
    // The dense kernels take four rows at a time.
    if (rows == ROWS || (starts[rows] + length > ENTRIES && rows % 4 == 0)) {
      flush();
    }
    int needed = starts[rows] + length;
    if (needed > values.length) {
      values = Arrays.copyOf(values, Math.max(needed, 2 * values.length));
      columns = Arrays.copyOf(columns, values.length);
    }
  }

  private void endRow(int end, double label, double weight, double offset) {
    labels[rows] = label;
    weights[rows] = weight;
    offsets[rows] = offset;
    starts[++rows] = end;
  }

  private int appendNonZeros(double[] source, int from, int at) {
    int end = at;
    for (int j = 0; j < width; j++) {
      if (source[from + j] != 0) {
        columns[end] = j;
        values[end++] = source[from + j];
      }
    }
    return end;
  }

  private void makeSparse() {
    for (int r = 0; r < rows; r++) {
      starts[r + 1] = appendNonZeros(values, r * width, starts[r]);
    }
    dense = false;
  }

  /** Hands on the rows gathered so far. */
  void flush() {
    if (rows > 0) {
      sink.accept(pack());
    }
    rows = 0;
    dense = true;
  }

  private Block pack() {
    long cells = (long) rows * width;
    Values packed = Values.of(values, starts[rows]);
    // Bytes are held to half of MLlib's size, and ones become bytes when zeros join them.
    int cellBytes = Math.max(2, packed.bytesEach());
    long nonZerosNeeded = (cells * cellBytes + SPARSE_ENTRY_BYTES - 1) / SPARSE_ENTRY_BYTES;
    if (dense && !hasNonZeros(nonZerosNeeded)) {
      makeSparse();
      packed = Values.of(values, starts[rows]);
    } else if (!dense && starts[rows] >= nonZerosNeeded) {
      double[] grid = new double[(int) cells];
      for (int r = 0; r < rows; r++) {
        for (int e = starts[r]; e < starts[r + 1]; e++) {
          grid[r * width + columns[e]] = values[e];
        }
      }
      packed = Values.of(grid, grid.length);
      dense = true;
    }
    boolean anyOffset = Arrays.stream(offsets, 0, rows).anyMatch(offset -> offset != 0);
    return new Block(
        rows,
        width,
        dense ? Block.DENSE : Arrays.copyOf(starts, rows + 1),
        dense ? Block.DENSE : Arrays.copyOf(columns, starts[rows]),
        packed,
        Values.of(labels, rows),
        Values.of(weights, rows),
        anyOffset ? Values.of(offsets, rows) : null);
  }

  private boolean hasNonZeros(long needed) {
    int found = 0;
    for (int e = 0; e < starts[rows] && found < needed; e++) {
      found += Double.doubleToRawLongBits(values[e]) << 1 == 0 ? 0 : 1;
    }
    return found >= needed;
  }
}
