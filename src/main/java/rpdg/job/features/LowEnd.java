package rpdg.job.features;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The low end of a column of numbers, where a number such as -999 would stand for a gap.
 *
 * @param rows those that have the least value
 * @param next the least of the other values
 * @param varied whether the column has many different values, so that a gap between two is telling
 */
record LowEnd(double least, long rows, double next, boolean varied) {
  /** Numbers above this are too often meant: a loss, a temperature, a point on a scale. */
  private static final double HIGHEST = -99;

  static Optional<LowEnd> of(CellProfile column) {
    ParsedValues values = column.asNumbers();
    boolean varied = column.distinctValues.estimate() > ColumnKind.FEW;
    return Optional.of(new LowEnd(values.min, values.atMin, values.aboveMin, varied))
        .filter(end -> end.rows > 0);
  }

  /** Takes the rows of each value. */
  static Optional<LowEnd> of(NavigableMap<Double, Long> counts) {
    if (counts.size() < 2) {
      return Optional.empty();
    }
    Map.Entry<Double, Long> first = counts.firstEntry();
    double next = counts.tailMap(first.getKey(), false).firstKey();
    return Optional.of(
        new LowEnd(first.getKey(), first.getValue(), next, counts.size() > ColumnKind.FEW));
  }

  /**
   * The number that marks gaps in a table. It is the least of all columns, and repeats far below
   * their other values. One column shows that for a number of nines, and it takes two for any
   * other.
   */
  static OptionalLong sentinel(List<LowEnd> columns) {
    double least = columns.stream().mapToDouble(LowEnd::least).min().orElse(0);
    List<LowEnd> holders = columns.stream().filter(column -> column.least == least).toList();
    long witnesses = holders.stream().filter(column -> column.varied && column.rows > 1).count();
    long whole = (long) least;
    boolean found =
        least <= HIGHEST
            && least == (double) whole
            && holders.stream().allMatch(column -> column.next > least / 2)
            && witnesses >= (Long.toString(whole).matches("-9+") ? 1 : 2);
    return found ? OptionalLong.of(whole) : OptionalLong.empty();
  }
}
