package rpdg.job.input.text;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import java.io.Reader;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.SplitRecordException;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/** The records of a piece, from the parser behind Spark's CSV source. */
final class CsvRecords {
  private static final char QUOTE = '"';
  private static final int BUFFER_CHARS = 1 << 13;

  /**
   * How cells are marked off.
   *
   * @param escape what stands before a quote within quotes: another, or a backslash
   */
  record Dialect(char delimiter, char escape, int maxColumns) implements Serializable {}

  /**
   * The trimmed cells of a record.
   *
   * @param written the same cells, in which quotes keep the spaces that they enclose
   * @param line where it starts in its piece
   */
  record CsvRecord(String[] cells, String[] written, long line) {

    int filled() {
      return (int) Arrays.stream(cells).filter(cell -> !cell.isEmpty()).count();
    }
  }

  private final Lines lines;
  private final int maxColumns;
  private final CsvParser parser;
  private final long skipped;

  /** The line at which the current record starts. */
  private long first;

  /** How many characters the parser has been given since it started on that record. */
  private long taken;

  CsvRecords(Lines lines, Dialect dialect) {
    this.lines = lines;
    maxColumns = dialect.maxColumns;
    skipped = lines.number();
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(dialect.delimiter);
    settings.getFormat().setQuoteEscape(dialect.escape);
    settings.getFormat().setLineSeparator("\n");
    if (dialect.escape != QUOTE) {
      settings.getFormat().setCharToEscapeQuoteEscaping(dialect.escape);
    }
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.STOP_AT_DELIMITER);
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(maxColumns + 1);
    settings.setInputBufferSize(BUFFER_CHARS);
    settings.setReadInputOnSeparateThread(false);
    parser = new CsvParser(settings);
    try {
      parser.beginParsing(new LineFeed());
    } catch (TextParsingException e) {
      ExceptionUtils.rethrow(e.getCause());
    }
  }

  /** The next record with anything in it, or null at the end. */
  @Nullable CsvRecord next() {
    String[] written;
    while ((written = parse()) != null) {
      String[] cells = written;
      boolean empty = true;
      for (int i = 0; i < cells.length; i++) {
        String trimmed = Cells.trim(written[i]);
        if (trimmed.length() < written[i].length()) {
          cells = cells == written ? written.clone() : cells;
          cells[i] = trimmed;
        }
        empty &= trimmed.isEmpty();
      }
      if (!empty) {
        return new CsvRecord(cells, written, first);
      }
    }
    return null;
  }

  private String @Nullable [] parse() {
    if (parser.getContext().isStopped()) {
      return null;
    }
    first = skipped + parser.getContext().currentLine() + 1;
    taken = 0;
    String[] cells;
    try {
      cells = parser.parseNext();
    } catch (TextParsingException e) {
      if (e.getCause() instanceof ArrayIndexOutOfBoundsException) {
        throw tooWide();
      }
      return ExceptionUtils.rethrow(e.getCause());
    }
    // Every line ends with a line feed, so only an open quote takes a record to the input's end.
    if (parser.getContext().isStopped() && first <= lines.number()) {
      throw lines.piece().isLast()
          ? start().refuse("a quote opens here and is never closed.")
          : new SplitRecordException(start());
    } else if (cells != null && cells.length > maxColumns) {
      throw tooWide();
    }
    return cells;
  }

  private Place start() {
    return lines.piece().place(first);
  }

  private BadInputException tooWide() {
    return start()
        .refuse(
            "there are more than %s. If that is right, raise --max-columns."
                .formatted(Words.count(maxColumns, "column")));
  }

  /** Gives the parser one line at a time, so that faults are met in the order of their lines. */
  private final class LineFeed extends Reader {
    private String line = "";
    private int at = 1;

    @Override
    public int read(char[] buffer, int offset, int length) {
      if (at > line.length()) {
        int limit = lines.piece().file().maxLineBytes();
        if (taken > limit) {
          throw start()
              .refuse(
                  "a quote opens here and is not closed within %s. If that is right, raise --max-line-bytes."
                      .formatted(Words.count(limit, "byte")));
        }
        String next = lines.next();
        if (next == null) {
          return -1;
        }
        // The parser takes NUL for the end of its input.
        line = next.replace('\0', ' ');
        at = 0;
        taken += line.length() + 1;
      }
      int count = Math.min(length, line.length() - at);
      line.getChars(at, at + count, buffer, offset);
      if (count < length) {
        buffer[offset + count++] = '\n';
      }
      at += count;
      return count;
    }

    @Override
    public void close() {
      // The lines are their owner's to close.
    }
  }
}
