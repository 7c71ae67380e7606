package rpdg.job.input.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import rpdg.job.input.InputOptions;
import rpdg.job.input.text.CsvRecords.CsvRecord;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;

/**
 * Where a CSV file's table starts.
 *
 * @param names the header's cells; empty if there is no header
 * @param width the columns, less any at the end that have neither name nor content
 * @param written the columns, with those
 * @param skipLines the lines above the first row
 * @param titles the records above the table
 * @param subtitles the rows below the names that were found to belong to the header
 * @param rowNumbers whether the header lacks a cell for a first column that numbers the rows
 */
record CsvHeader(
    List<String> names,
    int width,
    int written,
    long skipLines,
    int titles,
    int subtitles,
    boolean rowNumbers) {
  /** How many records may stand above a header that is found unaided. */
  static final int LATEST = 30;

  /** Fewer rows do not show that a column holds numbers. */
  private static final int LEAST_ROWS = 5;

  private static final Cells CELLS = new Cells(List.of());

  /**
   * Finds the header in a sample that is not empty. {@code wide} keeps blank columns at its end.
   */
  static CsvHeader find(
      TextFile file, CsvSample sample, InputOptions options, Set<String> expected, boolean wide) {
    List<CsvRecord> records = sample.records();
    Boolean stated = options.header();
    int latest = options.skipLines() != null ? 1 : Math.min(LATEST, records.size());
    int at = Boolean.FALSE.equals(stated) ? -1 : byNames(records, latest, expected);
    boolean header = at >= 0;
    if (!header) {
      at = firstOfTable(sample, latest);
      header = stated != null ? stated : looksLikeNames(file, records.subList(at, records.size()));
    }
    CsvRecord first = records.get(at);
    List<CsvRecord> table = records.subList(at, records.size());
    boolean rowNumbers = header && sample.dialect().delimiter() != ',' && numberedBelow(table);
    if (rowNumbers) {
      String[] cells = ArrayUtils.insert(0, first.cells(), "");
      first = new CsvRecord(cells, cells, first.line());
      table = new ArrayList<>(table);
      table.set(0, first);
    }
    int width = header ? first.cells().length : sample.width();
    while (!wide
        && width > 1
        && !expected.contains(CsvTable.positionalName(width - 1))
        && column(table, width - 1).stream().allMatch(String::isEmpty)) {
      width--;
    }
    if (!header) {
      // Without names, an empty last column may be a value missing from the first rows.
      return new CsvHeader(
          List.of(), sample.width(), sample.width(), first.line() - 1, at, 0, false);
    }
    List<String> names = Arrays.stream(first.cells(), 0, width).map(Cells::composed).toList();
    Integer statedRows = options.headerRows();
    int rows =
        statedRows != null ? statedRows : 1 + subtitles(file, table, new Cells(options.missing()));
    CsvRecord last = table.get(Math.min(rows, table.size()) - 1);
    long lineBreaks = String.join("", last.cells()).chars().filter(c -> c == '\n').count();
    long end = table.size() > rows ? table.get(rows).line() - 1 : last.line() + lineBreaks;
    return new CsvHeader(
        names, width, first.cells().length, end, at, statedRows != null ? 0 : rows - 1, rowNumbers);
  }

  /**
   * Counts the rows below the names that hold questions, units or translations: they have no
   * number, and their own words above columns of numbers. One such word alone could be a slip in a
   * row.
   */
  private static int subtitles(TextFile file, List<CsvRecord> table, Cells cells) {
    int end = 1;
    while (end < table.size()
        && Arrays.stream(table.get(end).cells()).noneMatch(CellFormat::fitsAny)
        && !recurs(table, end)) {
      end++;
    }
    if (end == 1 || table.size() - end < LEAST_ROWS) {
      return 0;
    }
    List<CsvRecord> below = table.subList(end, table.size());
    int[] words =
        table.subList(1, end).stream()
            .mapToInt(row -> wordsAboveNumbers(row.cells(), below, cells).size())
            .takeWhile(count -> count > 0)
            .toArray();
    if (words.length > 0 && Arrays.stream(words).allMatch(count -> count == 1)) {
      throw Piece.whole(file)
          .place(table.get(1).line())
          .refuse(
              "this line has no number, and a word above numbers, so it may be a second header row. If it is, use --header-rows %d; if it is data, --header-rows 1."
                  .formatted(1 + words.length));
    }
    return words.length;
  }

  /**
   * Whether rows are as R's write.table leaves them: one cell longer than the header, and starting
   * with different whole numbers. After commas, that could be a decimal comma without quotes.
   */
  private static boolean numberedBelow(List<CsvRecord> table) {
    int named = table.get(0).cells().length;
    List<CsvRecord> rows = table.subList(1, table.size());
    return rows.size() > 1
        && rows.stream().allMatch(row -> row.cells().length == named + 1)
        && column(rows, named).stream().anyMatch(cell -> !cell.isEmpty())
        && column(rows, 0).stream().filter(cell -> cell.matches("\\d+")).distinct().count()
            == rows.size();
  }

  /** The record with the most expected names, if it has half of those it could have; else -1. */
  private static int byNames(List<CsvRecord> records, int latest, Set<String> expected) {
    int best = -1;
    double most = 0;
    for (int at = 0; at < latest; at++) {
      CsvRecord record = records.get(at);
      long matches = CsvSample.matches(record, expected);
      // Among equals the fuller record wins: a note above the table may hold a name too.
      double score = matches + record.filled() / (record.filled() + 1.0);
      if (matches > 0
          && score > most
          && 2 * matches >= Math.min(expected.size(), record.filled())
          && (at == 0 || !recurs(records, at))) {
        best = at;
        most = score;
      }
    }
    return best;
  }

  /** Passes over titles: records that are narrow or nearly empty, and hold no number. */
  private static int firstOfTable(CsvSample sample, int latest) {
    List<CsvRecord> records = sample.records();
    int width = sample.width();
    int fullest = records.stream().mapToInt(CsvRecord::filled).max().orElse(0);
    int at = 0;
    while (at < latest - 1 && isTitle(records.get(at), width, fullest)) {
      at++;
    }
    return at;
  }

  private static boolean isTitle(CsvRecord record, int width, int fullest) {
    boolean number = Arrays.stream(record.cells()).anyMatch(CellFormat::fitsAny);
    return !number && record.cells().length <= width && 2 * record.filled() <= fullest;
  }

  private static boolean looksLikeNames(TextFile file, List<CsvRecord> table) {
    String[] first = table.get(0).cells();
    List<CsvRecord> below = table.subList(1, table.size());
    if (Arrays.stream(first).noneMatch(CellFormat::fitsAny)) {
      return below.isEmpty() || wordAboveNumbers(first, below) || !recurs(table, 0);
    }
    if (wordAboveNumbers(first, below)) {
      throw Piece.whole(file)
          .place(table.get(0).line())
          .refuse(
              "this line has both numbers and words above numbers, so it may be a header or a"
                  + " row. Say which with --header or --no-header, or use --skip-lines.");
    }
    return false;
  }

  private static boolean wordAboveNumbers(String[] first, List<CsvRecord> below) {
    return !wordsAboveNumbers(first, below, CELLS).isEmpty();
  }

  private static Set<String> wordsAboveNumbers(String[] row, List<CsvRecord> below, Cells cells) {
    return IntStream.range(0, row.length)
        .filter(at -> cells.present(row[at]) != null && !CellFormat.fitsAny(row[at]))
        .filter(
            at -> {
              List<String> present =
                  column(below, at).stream().filter(cell -> cells.present(cell) != null).toList();
              return !present.isEmpty() && present.stream().allMatch(CellFormat::fitsAny);
            })
        .mapToObj(at -> row[at])
        .collect(Collectors.toSet());
  }

  /** Whether a word of a record comes again lower in its column, as values do and names do not. */
  private static boolean recurs(List<CsvRecord> records, int at) {
    String[] cells = records.get(at).cells();
    List<CsvRecord> below = records.subList(at + 1, records.size());
    return IntStream.range(0, cells.length)
        .filter(column -> !cells[column].isEmpty() && !CellFormat.fitsAny(cells[column]))
        .anyMatch(column -> column(below, column).contains(cells[column]));
  }

  private static List<String> column(List<CsvRecord> records, int at) {
    return records.stream().map(r -> at < r.cells().length ? r.cells()[at] : "").toList();
  }
}
