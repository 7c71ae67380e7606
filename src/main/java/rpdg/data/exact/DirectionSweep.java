package rpdg.data.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Vectors;

/**
 * The loss's derivatives along directions in which columns nearly cancel. A Gram matrix squares
 * that cancellation and so loses it at eight digits; here it happens row by row, before squaring.
 */
public record DirectionSweep(Site site, Directions directions) implements Sweep {
  /** A move of this share of its terms is only the rounding of the direction, and counts as 0. */
  private static final double ROUNDING = 0x1p-51;

  private static final int SLOPE = 0;
  private static final int DIFFERING_ROWS = 1;
  private static final int SQUARED_SIZE = 2;
  private static final int PRODUCTS = 3;

  /**
   * What the sweep found for one direction.
   *
   * @param differs whether it moves any kept row by more than the data's rounding
   * @param size the length that it would have in the curvature if nothing cancelled
   * @param withVariables its products, in the curvature, with the subspace's variables
   * @param withDirections the same with all directions
   */
  public record Derivatives(
      double slope,
      boolean differs,
      double size,
      double[] withVariables,
      double[] withDirections) {}

  private int stride() {
    return PRODUCTS + directions.subspace().size() + directions.count();
  }

  @Override
  public int length() {
    return directions.count() * stride();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] result = new double[length()];
    int outputs = site.layout().outputs();
    int toDirections = PRODUCTS + directions.subspace().size();
    Directions.Moves all = directions.new Moves();
    double[][] moves = new double[directions.count()][outputs];
    int[] moving = new int[moves.length];
    double[] change = new double[outputs];
    RowWalk row = new RowWalk(site, blocks);
    while (row.next()) {
      row.appendScale();
      all.set(row);
      int count = 0;
      for (int d = 0; d < moves.length; d++) {
        if (takeMove(row, all, d, moves[d], result)) {
          moving[count++] = d;
          row.loss.times(moves[d], change);
          Vectors.scale(row.weight, change);
          addRow(row, all.slots, change, result, d * stride() + PRODUCTS);
          for (int i = 0; i < count; i++) {
            for (int k = 0; k < outputs; k++) {
              result[d * stride() + toDirections + moving[i]] += change[k] * moves[moving[i]][k];
            }
          }
        }
      }
    }
    return result;
  }

  /** Sets a direction's move and adds its first-order sums; returns whether it is not 0. */
  private boolean takeMove(RowWalk row, Directions.Moves all, int d, double[] move, double[] sums) {
    int reference = row.loss.reference();
    int at = d * stride();
    boolean any = false;
    for (int k = 0; k < move.length; k++) {
      double curvature = row.loss.curvature(k, Math.max(0, reference));
      double size = all.size(d, k, reference);
      move[k] = all.move(d, k, reference);
      if ((curvature == 0 && row.loss.slope(k) == 0) || Math.abs(move[k]) <= ROUNDING * size) {
        move[k] = 0;
      } else {
        any = true;
        sums[at + SLOPE] += row.weight * row.loss.slope(k) * move[k];
        sums[at + DIFFERING_ROWS] += all.differs(d, k, reference) ? 1 : 0;
        sums[at + SQUARED_SIZE] += row.weight * curvature * size * size;
      }
    }
    return any;
  }

  private void addRow(RowWalk row, int[] slots, double[] factors, double[] sums, int from) {
    int order = directions.subspace().columns().length;
    for (int e = 0; e < row.size; e++) {
      int slot = slots[row.columns[e]];
      for (int k = 0; slot >= 0 && k < factors.length; k++) {
        sums[from + k * order + slot] += factors[k] * row.values[e];
      }
    }
  }

  /** Reads the total of all partitions. */
  public List<Derivatives> read(double[] sums) {
    int toDirections = PRODUCTS + directions.subspace().size();
    List<Derivatives> all = new ArrayList<>();
    for (int d = 0; d < directions.count(); d++) {
      int at = d * stride();
      double[] withDirections = new double[directions.count()];
      for (int e = 0; e < withDirections.length; e++) {
        withDirections[e] = sums[Math.max(d, e) * stride() + toDirections + Math.min(d, e)];
      }
      all.add(
          new Derivatives(
              sums[at + SLOPE],
              sums[at + DIFFERING_ROWS] > 0,
              Math.sqrt(sums[at + SQUARED_SIZE]),
              Arrays.copyOfRange(sums, at + PRODUCTS, at + toDirections),
              withDirections));
    }
    return all;
  }
}
