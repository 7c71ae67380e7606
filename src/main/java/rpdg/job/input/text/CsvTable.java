package rpdg.job.input.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructType;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.UnnamedCellException;
import rpdg.job.input.text.CsvRecords.CsvRecord;
import rpdg.job.input.text.CsvRecords.Dialect;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/** CSV files as one table. Each has its own dialect and header, and columns are matched by name. */
public final class CsvTable extends TextTable {
  private final List<FormattedPiece> files = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Start> starts = new ArrayList<>();
  private final InputOptions options;
  private final boolean wide;
  private final boolean compareMarks;
  private List<String> names = List.of();
  private List<String> firstHeader = List.of();
  private String delimiter = "";

  /**
   * Opens the files. The names of expected columns help to find the header.
   *
   * @param wide the remedy for an {@link UnnamedCellException}: a header's every cell is a column
   */
  public CsvTable(
      SparkHandle spark,
      List<TextFile> files,
      InputOptions options,
      Collection<String> expected,
      boolean wide) {
    super(spark);
    this.wide = wide;
    compareMarks = files.size() > 1 && options.decimal() == null;
    this.options = options;
    if (options.skipFooter() != null && options.skipFooter() > 0) {
      // No piece could tell whether its rows are among the last.
      stopSplitting();
    }
    Set<String> keys = keys(options.columns().isEmpty() ? expected : options.columns());
    int next = 0;
    while (starts.isEmpty() && next < files.size()) {
      start(files.get(next++), keys).ifPresent(this::add);
    }
    if (starts.isEmpty()) {
      throw new BadInputException("No rows in " + files.get(0).name() + ".");
    }
    Set<String> known = firstHeader.isEmpty() ? keys : keys(firstHeader);
    EachFile.map(files.subList(next, files.size()), file -> start(file, known))
        .forEach(start -> start.ifPresent(this::add));
    arrange();
  }

  /** Whether a file's columns are found by their names, and not by their positions. */
  private boolean byName(CsvHeader header) {
    return !header.names().isEmpty() && !firstHeader.isEmpty() && options.columns().isEmpty();
  }

  private void arrange() {
    List<int[]> positions = new ArrayList<>();
    starts.forEach(start -> positions.add(positions(start.file, start.header)));
    List<int[]> orders = positions.stream().map(this::order).toList();
    warnOfLackingColumns(orders);
    List<BitSet> decimalCommas =
        DecimalMarks.reconcile(
            IntStream.range(0, starts.size())
                .mapToObj(i -> starts.get(i).marks.arranged(orders.get(i)))
                .toList());
    for (int i = 0; i < starts.size(); i++) {
      Start start = starts.get(i);
      RowFormat format =
          new CsvFormat(
              start.dialect,
              start.header.skipLines(),
              options.skipFooter(),
              orders.get(i),
              start.header.width(),
              start.header.written(),
              decimalCommas.get(i));
      files.add(new FormattedPiece(Piece.whole(start.file), format));
    }
  }

  /** What the first records of a file tell. */
  private record Start(
      TextFile file, Dialect dialect, CsvHeader header, String firstCell, DecimalMarks marks) {}

  /** Empty for a file without records. */
  private Optional<Start> start(TextFile file, Set<String> expected) {
    CsvSample sample = CsvSample.of(file, options, expected);
    if (sample.records().isEmpty()) {
      return Optional.empty();
    }
    CsvHeader header = CsvHeader.find(file, sample, options, expected, wide);
    List<CsvRecord> rows =
        sample.records().stream().filter(record -> record.line() > header.skipLines()).toList();
    DecimalMarks marks =
        DecimalMarks.of(sample.dialect().delimiter(), rows, compareMarks ? header.width() : 0);
    return Optional.of(
        new Start(file, sample.dialect(), header, sample.records().get(0).cells()[0], marks));
  }

  /** The name of a column that has none, from its position. */
  public static String positionalName(int column) {
    return "c" + (column + 1);
  }

  private void add(Start start) {
    TextFile file = start.file;
    CsvHeader header = start.header;
    if (starts.isEmpty()) {
      firstHeader = filledIn(file, header.names());
      names = options.columns().isEmpty() ? firstHeader : filledIn(file, options.columns());
      if (names.isEmpty()) {
        names = IntStream.range(0, header.width()).mapToObj(CsvTable::positionalName).toList();
      }
      delimiter = String.valueOf(start.dialect.delimiter());
    }
    if (header.titles() > 0 && warnings.isEmpty()) {
      warnings.add(
          "Skipped %s above the table in %s, from %s. If that is wrong, set --skip-lines."
              .formatted(
                  Words.count(header.titles(), "line"), file.name(), Words.quote(start.firstCell)));
    }
    if (header.subtitles() > 0 && starts.isEmpty()) {
      warnings.add(
          "Took %s below the names in %s for part of the header. If that is wrong, set --header-rows."
              .formatted(Words.count(header.subtitles(), "row"), file.name()));
    }
    if (header.rowNumbers() && starts.isEmpty()) {
      warnings.add(
          "The header of %s is one cell short, so the first column is taken for row numbers, and named c1."
              .formatted(file.name()));
    }
    starts.add(start);
  }

  /** For each column of a file, its position in the table, which gains those that are new. */
  private int[] positions(TextFile file, CsvHeader header) {
    if (byName(header)) {
      return merged(file, filledIn(file, header.names()));
    }
    int width = options.columns().isEmpty() ? starts.get(0).header.width() : names.size();
    if (header.width() != width) {
      throw new BadInputException(
          "%s has %s, but %s has %s."
              .formatted(
                  file.name(),
                  Words.count(header.width(), "column"),
                  options.columns().isEmpty() ? starts.get(0).file.name() : "--columns",
                  width));
    }
    return IntStream.range(0, width).toArray();
  }

  private int[] merged(TextFile file, List<String> own) {
    Names known = new Names(names);
    Set<String> written = Set.copyOf(own);
    List<String> all = new ArrayList<>(names);
    BitSet taken = new BitSet();
    int[] positions = new int[own.size()];
    for (int column = 0; column < positions.length; column++) {
      String name = own.get(column);
      int at = known.find(name);
      // A loose match gives way to the column that has the name as written.
      if (at < 0 || taken.get(at) || (!name.equals(all.get(at)) && written.contains(all.get(at)))) {
        at = all.size();
        all.add(name);
      }
      taken.set(at);
      positions[column] = at;
    }
    int shared = own.size() - (all.size() - names.size());
    if (2 * shared < Math.min(own.size(), firstHeader.size())) {
      throw new BadInputException(
          "%s seems to be another table than %s, as most of their columns' names differ. Name the files of one table with a glob."
              .formatted(file.name(), starts.get(0).file.name()));
    }
    if (all.size() > options.given().get(InputEntries.MAX_COLUMNS)) {
      throw new BadInputException(
          "With %s, the files have more than %s. If that is right, raise --max-columns."
              .formatted(
                  file.name(),
                  Words.count(options.given().get(InputEntries.MAX_COLUMNS), "column")));
    }
    names = all;
    return positions;
  }

  /** For each column of the table, its position in a file, or -1. */
  private int[] order(int[] positions) {
    int[] order = new int[names.size()];
    Arrays.fill(order, -1);
    for (int column = 0; column < positions.length; column++) {
      order[positions[column]] = column;
    }
    return order;
  }

  private void warnOfLackingColumns(List<int[]> orders) {
    List<String> partial =
        IntStream.range(0, names.size())
            .filter(column -> orders.stream().anyMatch(order -> order[column] < 0))
            .mapToObj(names::get)
            .toList();
    if (!partial.isEmpty()) {
      warnings.add(
          "Some files lack %s, so their rows have missing cells there."
              .formatted(Words.list(partial)));
    }
  }

  /** Names the unnamed columns, and refuses a name that is in use twice. */
  private List<String> filledIn(TextFile file, List<String> header) {
    List<String> filled = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    boolean used = options.columns().isEmpty() || options.columns().equals(header);
    for (String name : header) {
      filled.add(name.isEmpty() ? positionalName(filled.size()) : name);
      if (!seen.add(filled.get(filled.size() - 1)) && used) {
        throw new BadInputException(
            "%s has two columns named %s. Rename one, or name them all with --columns."
                .formatted(file.name(), Words.quote(filled.get(filled.size() - 1))));
      }
    }
    return filled;
  }

  /** A number is no evidence of a header. */
  private static Set<String> keys(Collection<String> names) {
    return names.stream()
        .filter(name -> !CellFormat.fitsAny(name))
        .map(Names::key)
        .filter(key -> !key.isEmpty())
        .collect(Collectors.toSet());
  }

  @Override
  public StructType schema() {
    return textColumns(names);
  }

  @Override
  public boolean named() {
    return !firstHeader.isEmpty() || !options.columns().isEmpty();
  }

  @Override
  public String delimiter() {
    return delimiter;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  List<FormattedPiece> files() {
    return files;
  }
}
