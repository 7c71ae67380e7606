package rpdg.job.input.text;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.job.input.SplitRecordException;
import rpdg.job.input.UnnamedCellException;
import rpdg.job.input.text.CsvRecords.CsvRecord;
import rpdg.job.input.text.CsvRecords.Dialect;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/**
 * The rows of one CSV file.
 *
 * @param skipLines the lines above the first row
 * @param skipFooter the rows to drop at the end of a file read whole; null refuses a last row of
 *     totals
 * @param order for each column of the table, its position in this file, or -1 if the file lacks it
 * @param width the columns of this file
 * @param written the cells of the header, with blank ones at its end
 * @param decimalComma the columns whose numbers are to be written again with a point
 */
record CsvFormat(
    Dialect dialect,
    long skipLines,
    @Nullable Integer skipFooter,
    int[] order,
    int width,
    int written,
    BitSet decimalComma)
    implements RowFormat {
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|summe):?");

  @Override
  public Supplier<@Nullable InputRow> rows(Lines lines) {
    return new Rows(lines);
  }

  /** Reads ahead, to know which rows are the last. */
  private final class Rows implements Supplier<@Nullable InputRow> {
    private final Lines lines;
    private final Piece piece;
    private final CsvRecords records;
    private final int footer;
    private final Deque<CsvRecord> ahead = new ArrayDeque<>();
    private boolean metTotal;

    Rows(Lines lines) {
      this.lines = lines;
      piece = lines.piece();
      if (!lines.skip(piece.start() == 0 ? skipLines : 0) && !piece.isLast()) {
        throw new SplitRecordException(lines.place());
      }
      records = new CsvRecords(lines, dialect);
      footer = skipFooter == null ? 0 : skipFooter;
    }

    @Override
    public @Nullable InputRow get() {
      readAhead();
      if (ahead.size() <= footer) {
        return null;
      }
      CsvRecord record = ahead.remove();
      Place place = piece.place(record.line());
      // Where earlier rows start with the same word, it is a level like any other.
      if (skipFooter == null && piece.isLast() && !metTotal && startsWithTotal(record)) {
        if (ahead.isEmpty()) {
          throw place.refuse(
              "the last row looks like totals. Drop it with --skip-footer 1, or keep it with"
                  + " --skip-footer 0.");
        }
        metTotal = true;
      }
      return new InputRow(arranged(record, place), place, lines.legacy());
    }

    private void readAhead() {
      CsvRecord next;
      while (ahead.size() < footer + 2L && (next = records.next()) != null) {
        ahead.add(next);
      }
    }
  }

  private Object[] arranged(CsvRecord record, Place place) {
    String[] cells = record.cells();
    int count = cells.length;
    while (count > width && cells[count - 1].isEmpty()) {
      count--;
    }
    if (count > width && count <= written) {
      throw new UnnamedCellException(place);
    }
    if (count != width) {
      throw place.refuse(
          "the row has %s where the table has %s. %s"
              .formatted(
                  Words.count(count, "cell"),
                  Words.count(width, "column"),
                  count > width
                      ? "Put quotes round cells that hold the delimiter, or set --delimiter."
                      : "Complete the row, or drop notes below the table with --skip-footer."));
    }
    Object[] arranged = new Object[order.length];
    Arrays.setAll(arranged, column -> order[column] < 0 ? "" : record.written()[order[column]]);
    for (int at = decimalComma.nextSetBit(0); at >= 0; at = decimalComma.nextSetBit(at + 1)) {
      arranged[at] = order[at] < 0 ? "" : DecimalMarks.withPoint(cells[order[at]]);
    }
    return arranged;
  }

  private static boolean startsWithTotal(CsvRecord record) {
    for (String cell : record.cells()) {
      if (!cell.isEmpty()) {
        return Character.isLetter(cell.charAt(0)) && TOTAL.matcher(cell).matches();
      }
    }
    return false;
  }
}
