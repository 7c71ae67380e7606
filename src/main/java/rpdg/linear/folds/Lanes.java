package rpdg.linear.folds;

import rpdg.data.ColumnStatistics;
import rpdg.data.block.ReadStatistics;

/** How many fits the driver has room for at once. The number changes no fit's bits. */
public final class Lanes {
  /** Ten folds and the fit of all rows. More would save few jobs. */
  private static final int MOST = 11;

  /** What a fit keeps for each coefficient: its points, its penalty and its secants. */
  private static final long COEFFICIENT_BYTES = 60L * Double.BYTES;

  /** The side of the largest dense block of a metric, of which a fit holds about three copies. */
  private static final long BLOCK_SIDE = 2304;

  /** A fit's own layouts of gathered rows, for each stored value and for each margin. */
  private static final long VALUE_BYTES = 16;

  private static final long MARGIN_BYTES = 128;

  private Lanes() {}

  /** Takes the memory that all fits together may use, and the most that one may gather. */
  public static int count(ColumnStatistics table, int outputs, long bytes, long gatherBytes) {
    ReadStatistics rows = table.totals();
    long dimension = (table.columns().length + 1L) * outputs;
    long side = Math.min(dimension, BLOCK_SIDE);
    long copy = VALUE_BYTES * rows.sparseEntries() + MARGIN_BYTES * rows.rows() * outputs;
    boolean mayGather =
        copy <= gatherBytes
            && rows.sparseEntries() > rows.denseEntries()
            && dimension > BLOCK_SIDE / 4;
    long metric = Math.max(3 * Double.BYTES * side * side, mayGather ? copy : 0);
    return (int) Math.max(1, Math.min(MOST, bytes / (COEFFICIENT_BYTES * dimension + metric)));
  }
}
