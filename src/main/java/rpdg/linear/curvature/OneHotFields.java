package rpdg.linear.curvature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.sweep.NeighbourSweep;
import rpdg.linear.model.LinearSum;

/**
 * The runs of 0/1 columns in which nearly every row has exactly one 1: the levels of a category.
 * Such a field sums to the intercept's column. So moving all its coefficients alike changes hardly
 * any margin, where a diagonal metric expects it to change them all.
 */
record OneHotFields(List<Field> fields) {
  static final OneHotFields NONE = new OneHotFields(List.of());

  /** With more rows outside a field, the diagonal is within this factor of its curvature. */
  private static final double MOST_OUTSIDE = 0.01;

  /**
   * One category.
   *
   * @param indices those of its levels, within an output
   * @param outside about the share of rows that have no level, or several
   */
  record Field(int[] indices, double outside) {}

  /**
   * Reads one partition for the fields that reach beyond a block of the first so many parameters.
   */
  static OneHotFields find(LinearSum sum, int block) {
    ColumnStatistics table = sum.coordinates().columns();
    int[] indices = indicators(table);
    double[] means = Arrays.stream(indices).mapToDouble(j -> table.mean(j - 1)).toArray();
    if (Arrays.stream(means).sum() < 1 - MOST_OUTSIDE) {
      return NONE;
    }
    int[] ranks = new int[sum.layout().stride()];
    for (int i = 0; i < indices.length; i++) {
      ranks[indices[i]] = i + 1;
    }
    double read = sum.rowsOf(0);
    double[] neighbours =
        sum.sum(new NeighbourSweep(ranks, indices.length + 1), new int[] {0}, read / sum.rows());
    List<Field> fields = new ArrayList<>();
    for (int start = 0, end = 1; end <= indices.length; end++) {
      if (end == indices.length || neighbours[end + 1] > start) {
        // Levels that the partition lacks may have joined the wrong field.
        double outside = Math.abs(1 - Arrays.stream(means, start, end).sum()) + 1 / read;
        int[] levels = Arrays.copyOfRange(indices, start, end);
        if (outside <= MOST_OUTSIDE && Arrays.stream(levels).anyMatch(j -> j >= block)) {
          fields.add(new Field(levels, outside));
        }
        start = end;
      }
    }
    return new OneHotFields(fields);
  }

  /** The parameters of the 0/1 columns, in the data's order. */
  private static int[] indicators(ColumnStatistics table) {
    return IntStream.range(0, table.columns().length)
        .filter(j -> table.range(j) == 1 && table.magnitude(j) == 1)
        // Of all columns from 0 to 1, only those have the greatest variance for their mean.
        .filter(j -> table.mean(j) > 0)
        .filter(j -> table.populationVariance(j) > 0.999 * table.mean(j) * (1 - table.mean(j)))
        .mapToLong(j -> (long) table.columns()[j] << 32 | (j + 1))
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }
}
