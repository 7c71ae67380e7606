package rpdg.data.block;

import java.util.List;
import rpdg.linalg.Kernels;

/**
 * Lays blocks out as one sparse matrix, whose column 0 is all ones. Each column is divided by its
 * unit.
 */
public final class SparseLayouts {
  private SparseLayouts() {}

  /** Takes a run of one row's entries. */
  private interface RowConsumer {
    void accept(int row, int[] columns, double[] values, int from, int to);
  }

  private static void forEachRow(List<Block> blocks, RowConsumer consumer) {
    double[] values = new double[blocks.stream().mapToInt(Block::entries).max().orElse(0)];
    int row = 0;
    for (Block block : blocks) {
      block.values.widen(Kernels.BEST, 0, block.entries(), values);
      for (int r = 0; r < block.rows; r++) {
        consumer.accept(row++, block.columns, values, block.starts[r], block.starts[r + 1]);
      }
    }
  }

  public static SparseLines byRow(List<Block> blocks, double[] units) {
    List<Block> sparse = blocks.stream().map(Block::sparse).toList();
    int[] starts = new int[sparse.stream().mapToInt(Block::rows).sum() + 1];
    int[] indices = new int[sparse.stream().mapToInt(b -> b.rows + b.entries()).sum()];
    float[] scaled = new float[indices.length];
    forEachRow(
        sparse,
        (row, columns, values, from, to) -> {
          int at = starts[row];
          scaled[at++] = (float) (1 / units[0]);
          for (int e = from; e < to; e++, at++) {
            indices[at] = columns[e] + 1;
            scaled[at] = (float) (values[e] / units[indices[at]]);
          }
          starts[row + 1] = at;
        });
    return new SparseLines(starts, indices, scaled);
  }

  public static SparseLines byColumn(List<Block> blocks, double[] units) {
    List<Block> sparse = blocks.stream().map(Block::sparse).toList();
    int[] starts = new int[units.length + 1];
    for (Block block : sparse) {
      starts[1] += block.rows;
      for (int column : block.columns) {
        starts[column + 2]++;
      }
    }
    for (int j = 1; j < starts.length; j++) {
      starts[j] += starts[j - 1];
    }
    int[] next = starts.clone();
    int[] indices = new int[starts[units.length]];
    float[] scaled = new float[indices.length];
    forEachRow(
        sparse,
        (row, columns, values, from, to) -> {
          indices[row] = row;
          scaled[row] = (float) (1 / units[0]);
          for (int e = from; e < to; e++) {
            int at = next[columns[e] + 1]++;
            indices[at] = row;
            scaled[at] = (float) (values[e] / units[columns[e] + 1]);
          }
        });
    return new SparseLines(starts, indices, scaled);
  }
}
