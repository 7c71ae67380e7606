package rpdg.data.block;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Kernels;

/** Rewrites blocks with only the chosen columns, in the chosen order, each less its shift. */
public final class Renumbering {
  private final int[] kept;
  private final double[] shifts;
  private final ColumnIndex indices;
  private final boolean shifted;
  private final boolean unchanged;
  private double[] source = new double[0];
  private double[] target = new double[0];

  /** A shifted column must be stored in every row. */
  public Renumbering(int width, int[] kept, double[] shifts) {
    this.kept = kept;
    this.shifts = shifts;
    this.indices = new ColumnIndex(width);
    for (int j = 0; j < kept.length; j++) {
      indices.put(kept[j], j);
    }
    this.shifted = Arrays.stream(shifts).anyMatch(shift -> shift != 0);
    this.unchanged =
        !shifted && kept.length == width && IntStream.range(0, width).allMatch(j -> kept[j] == j);
  }

  public Block apply(Block block) {
    if (unchanged) {
      return block;
    }
    return block.dense() ? dense(block) : sparse(block);
  }

  private Block dense(Block block) {
    widen(block);
    for (int r = 0; r < block.rows; r++) {
      for (int j = 0; j < kept.length; j++) {
        target[r * kept.length + j] = source[r * block.width + kept[j]] - shifts[j];
      }
    }
    Values values = Values.of(target, block.rows * kept.length);
    return block.withFeatures(kept.length, Block.DENSE, Block.DENSE, values);
  }

  private Block sparse(Block block) {
    int[] columns = new int[block.columns.length];
    int signs = 0;
    for (int e = 0; e < columns.length; e++) {
      columns[e] = indices.get(block.columns[e]);
      signs |= columns[e];
    }
    if (signs >= 0 && !shifted) {
      return block.withFeatures(kept.length, block.starts, columns, block.values);
    }
    widen(block);
    int[] starts = new int[block.rows + 1];
    int end = 0;
    for (int r = 0; r < block.rows; r++) {
      for (int e = block.starts[r]; e < block.starts[r + 1]; e++) {
        if (columns[e] != ColumnIndex.ABSENT) {
          target[end] = source[e] - shifts[columns[e]];
          columns[end++] = columns[e];
        }
      }
      starts[r + 1] = end;
    }
    return block.withFeatures(
        kept.length, starts, Arrays.copyOf(columns, end), Values.of(target, end));
  }

  private void widen(Block block) {
    if (source.length < block.entries()) {
      source = new double[block.entries()];
      target = new double[block.entries()];
    }
    block.values.widen(Kernels.BEST, 0, block.entries(), source);
  }
}
