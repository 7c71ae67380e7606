package rpdg.job.input.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.text.CsvRecords.CsvRecord;
import rpdg.job.input.text.CsvRecords.Dialect;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Names;

/**
 * The first records of a CSV file, in the dialect that fits them best.
 *
 * @param failure what ended the sample early
 */
record CsvSample(Dialect dialect, List<CsvRecord> records, @Nullable BadInputException failure) {
  private static final int RECORDS = 100;
  private static final int CELLS = 500_000;

  /** The comma is last, so loses a tie: it also stands in numbers and in text. */
  private static final String DELIMITERS = "\t;|,";

  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?");
  private static final Pattern BACKSLASHED_QUOTE = Pattern.compile("\\\\\"[^\"\t;|,]");

  /** Samples a file, given the {@link Names#key}s of columns that it should have. */
  static CsvSample of(TextFile file, InputOptions options, Set<String> expected) {
    long skip = options.skipLines() == null ? 0 : options.skipLines();
    List<String> head = head(file, skip);
    String first = head.isEmpty() ? "" : head.get(0);
    String delimiters = DELIMITERS;
    Matcher hint = EXCEL_HINT.matcher(first);
    if (hint.matches()) {
      delimiters = hint.group(1);
      skip++;
    } else if (expected.equals(Set.of(Names.key(Cells.trim(first).replace("\"", ""))))) {
      // A single column, whose commas are decimal ones.
      delimiters = ";";
    }
    if (options.delimiter() != null) {
      delimiters = options.delimiter().toString();
    }
    char escape = head.stream().anyMatch(BACKSLASHED_QUOTE.asPredicate()) ? '\\' : '"';
    CsvSample best = null;
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      boolean last = i == delimiters.length() - 1;
      if (last || head.stream().anyMatch(line -> line.indexOf(delimiter) >= 0)) {
        CsvSample sample =
            read(
                file,
                new Dialect(delimiter, escape, options.given().get(InputEntries.MAX_COLUMNS)),
                skip);
        boolean better =
            best == null || sample.fit(expected) > best.fit(expected) || best.width() <= 1;
        best = better ? sample : best;
      }
    }
    if (best == null || (best.failure != null && best.records.size() < 2)) {
      throw best == null ? new IllegalStateException("No delimiter") : best.failure;
    }
    return best;
  }

  /** The commonest number of cells. */
  int width() {
    return records.stream()
        .collect(Collectors.groupingBy(record -> record.cells().length, Collectors.counting()))
        .entrySet()
        .stream()
        .max(
            Map.Entry.<Integer, Long>comparingByValue()
                .thenComparing(Map.Entry::getKey, Comparator.naturalOrder()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** How many of a record's cells name an expected column. */
  static long matches(CsvRecord record, Set<String> expected) {
    return List.of(record.cells()).stream().map(Names::key).filter(expected::contains).count();
  }

  /** The share of records of the commonest width, and 1 more if an expected name shows. */
  private double fit(Set<String> expected) {
    int width = width();
    if (width <= 1) {
      return 0;
    }
    long regular = records.stream().filter(record -> record.cells().length == width).count();
    boolean named =
        records.stream()
            .limit(CsvHeader.LATEST)
            .anyMatch(record -> record.cells().length > 1 && matches(record, expected) > 0);
    return (double) regular / records.size() + (named ? 1 : 0);
  }

  private static List<String> head(TextFile file, long skip) {
    List<String> head = new ArrayList<>();
    try (Lines lines = new Lines(Piece.whole(file))) {
      lines.skip(skip);
      String line;
      long size = 0;
      while (head.size() < RECORDS && size < 8L * CELLS && (line = lines.next()) != null) {
        head.add(line);
        size += line.length();
      }
    }
    return head;
  }

  private static CsvSample read(TextFile file, Dialect dialect, long skip) {
    List<CsvRecord> sample = new ArrayList<>();
    try (Lines lines = new Lines(Piece.whole(file))) {
      lines.skip(skip);
      CsvRecords records = new CsvRecords(lines, dialect);
      CsvRecord record;
      long cells = 0;
      while (sample.size() < RECORDS && cells < CELLS && (record = records.next()) != null) {
        sample.add(record);
        cells += record.cells().length;
      }
      return new CsvSample(dialect, sample, null);
    } catch (BadInputException e) {
      return new CsvSample(dialect, sample, e);
    }
  }
}
