package rpdg.data;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.Block;
import rpdg.data.block.SparseLayouts;
import rpdg.data.block.SparseLines;

/**
 * A copy of all rows on the driver, made when first asked for and kept for later fits. By column,
 * its values are divided by their column's range, so that floats can hold them.
 */
public final class GatheredRows {
  private final Partitions data;
  private final double[] units;
  private @Nullable List<Block> blocks;
  private @Nullable SparseLines byColumn;

  public GatheredRows(ColumnStatistics statistics, Partitions data) {
    this.data = data;
    this.units = new double[statistics.columns().length + 1];
    Arrays.setAll(units, j -> j == 0 ? 1 : statistics.range(j - 1));
  }

  /** What the values of each index were divided by. Index 0 is the intercept's, and holds ones. */
  public double[] units() {
    return units;
  }

  /** Whether the job that gathers the rows has run. */
  public boolean present() {
    return blocks != null;
  }

  public List<Block> blocks() {
    if (blocks == null) {
      blocks = data.collect();
    }
    return blocks;
  }

  /** Takes the place of the layout by column, so that the driver holds one at a time. */
  public SparseLines byRow(double[] divisors) {
    byColumn = null;
    return SparseLayouts.byRow(blocks(), divisors);
  }

  public SparseLines byColumn() {
    if (byColumn == null) {
      byColumn = SparseLayouts.byColumn(blocks(), units);
    }
    return byColumn;
  }
}
