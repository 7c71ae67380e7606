package rpdg.data.exact;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/**
 * Tells whether a model can move along some directions for ever without raising any row's loss.
 * Under a softmax, each wrong class of a row counts as a row.
 */
public record RecessionSweep(Site site, Directions directions) implements Sweep {
  private static final int OUTWARD = 0;
  private static final int INWARD = 1;
  private static final int PRODUCTS = 2;

  /**
   * What the sweep found for one direction.
   *
   * @param outward the rows whose loss the opposite direction would raise in the end
   * @param inward those whose loss this one would
   * @param products with all directions, of moves that each row has scaled to at most 1
   */
  public record Recession(double outward, double inward, double[] products) {}

  private int stride() {
    return PRODUCTS + directions.count();
  }

  @Override
  public int length() {
    return directions.count() * stride();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    int outputs = site.layout().outputs();
    Directions.Moves all = directions.new Moves();
    double[] moves = new double[directions.count()];
    int[] moving = new int[moves.length];
    RowWalk row = new RowWalk(site, blocks);
    while (row.advance()) {
      all.set(row);
      int own = outputs == 1 ? -1 : (int) row.label;
      int outward = outputs == 1 ? site.family().outward(row.label) : -1;
      for (int k = 0; k < outputs; k++) {
        int count = 0;
        double greatest = 0;
        for (int d = 0; d < moves.length; d++) {
          if (all.differs(d, k, own)) {
            moves[d] = all.move(d, k, own);
            moving[count++] = d;
            greatest = Math.max(greatest, Math.abs(moves[d]));
            sums[d * stride() + OUTWARD] += outward * moves[d] >= 0 ? 1 : 0;
            sums[d * stride() + INWARD] += outward * moves[d] <= 0 ? 1 : 0;
          }
        }
        for (int i = 0; i < count; i++) {
          for (int j = 0; j < count; j++) {
            sums[moving[i] * stride() + PRODUCTS + moving[j]] +=
                moves[moving[i]] / greatest * (moves[moving[j]] / greatest);
          }
        }
      }
    }
    return sums;
  }

  /** Reads the total of all partitions. */
  public List<Recession> read(double[] sums) {
    return IntStream.iterate(0, at -> at < sums.length, at -> at + stride())
        .mapToObj(
            at ->
                new Recession(
                    sums[at + OUTWARD],
                    sums[at + INWARD],
                    Arrays.copyOfRange(sums, at + PRODUCTS, at + stride())))
        .toList();
  }
}
