package rpdg.data.sweep;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;

/**
 * For each ranked column, the greatest lower rank that shares a row with it, or 0. A run of ranks
 * never meets in a row if none has such a neighbour within the run. Results do not add up, so this
 * is for one partition.
 *
 * @param ranks for each index of an output, its rank from 1, or 0 to leave it out
 * @param length one more than the greatest rank
 */
public record NeighbourSweep(int[] ranks, int length) implements Sweep {
  @Override
  public double[] run(int partition, List<Block> blocks) {
    int[] neighbours = new int[length];
    int[] row = new int[ranks.length];
    double[] values = new double[ranks.length];
    for (RowCursor cursor = new RowCursor(blocks.iterator(), null); cursor.next(); ) {
      int size = cursor.copy(row, values);
      int ranked = 0;
      for (int e = 0; e < size; e++) {
        row[ranked] = ranks[row[e]];
        ranked += row[ranked] > 0 ? 1 : 0;
      }
      Arrays.sort(row, 0, ranked);
      for (int e = 1; e < ranked; e++) {
        neighbours[row[e]] = Math.max(neighbours[row[e]], row[e - 1]);
      }
    }
    return Arrays.stream(neighbours).asDoubleStream().toArray();
  }
}
