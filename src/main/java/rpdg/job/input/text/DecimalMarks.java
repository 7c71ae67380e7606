package rpdg.job.input.text;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import rpdg.job.input.text.CsvRecords.CsvRecord;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;

/**
 * What the first rows of a file show of its decimal mark, as sets of columns.
 *
 * @param point those that hold numbers only if the mark is a point
 * @param comma likewise
 * @param either those that are numbers with both marks, or empty
 */
record DecimalMarks(char delimiter, BitSet point, BitSet comma, BitSet either) {
  private static final Cells CELLS = new Cells(List.of());

  static DecimalMarks of(char delimiter, List<CsvRecord> rows, int width) {
    DecimalMarks marks = new DecimalMarks(delimiter, new BitSet(), new BitSet(), new BitSet());
    for (int column = 0; column < width; column++) {
      int at = column;
      List<Object> cells =
          rows.stream()
              .map(row -> at < row.cells().length ? CELLS.present(row.cells()[at]) : null)
              .filter(Objects::nonNull)
              .map(Objects::requireNonNull)
              .toList();
      boolean point = cells.stream().noneMatch(cell -> Double.isNaN(CellFormat.POINT.value(cell)));
      boolean comma = cells.stream().noneMatch(cell -> Double.isNaN(CellFormat.COMMA.value(cell)));
      (point && comma ? marks.either : point ? marks.point : marks.comma).set(at, point || comma);
    }
    return marks;
  }

  /** The same by the table's columns, given the position of each in this file. */
  DecimalMarks arranged(int[] order) {
    return new DecimalMarks(
        delimiter, moved(point, order), moved(comma, order), moved(either, order));
  }

  private static BitSet moved(BitSet columns, int[] order) {
    BitSet moved = new BitSet();
    for (int column = 0; column < order.length; column++) {
      moved.set(column, order[column] >= 0 && columns.get(order[column]));
    }
    return moved;
  }

  /**
   * For each file, the columns to write again with a point. There are none unless two files
   * disagree on a column. A file that shows no mark goes with those of its delimiter.
   */
  static List<BitSet> reconcile(List<DecimalMarks> files) {
    BitSet disputed = new BitSet();
    BitSet comma = new BitSet();
    files.forEach(file -> disputed.or(file.point));
    files.forEach(file -> comma.or(file.comma));
    disputed.and(comma);
    BitSet commaDelimiters = new BitSet();
    files.stream()
        .filter(file -> file.comma.intersects(disputed))
        .forEach(file -> commaDelimiters.set(file.delimiter));
    files.stream()
        .filter(file -> file.point.intersects(disputed))
        .forEach(file -> commaDelimiters.clear(file.delimiter));
    return files.stream()
        .map(
            file ->
                file.comma.intersects(disputed) || commaDelimiters.get(file.delimiter)
                    ? file.numbers()
                    : new BitSet())
        .toList();
  }

  private BitSet numbers() {
    BitSet numbers = (BitSet) comma.clone();
    numbers.or(either);
    return numbers;
  }

  /** A number with a decimal comma, written with a point. Any other cell stays as it is. */
  static String withPoint(String cell) {
    double value = CellFormat.COMMA.value(cell);
    return Double.isNaN(value) || value == CellFormat.POINT.value(cell)
        ? cell
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
