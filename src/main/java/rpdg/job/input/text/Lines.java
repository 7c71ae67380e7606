package rpdg.job.input.text;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/**
 * The decoded lines of a piece, whatever their line ends. Each line is decoded by itself, so its
 * text does not depend on where the file was cut, or on how far down its first accent stands.
 */
final class Lines implements AutoCloseable {
  private final Piece piece;
  private final TextDecoder decoder;
  private final LineReader reader;
  private final Text bytes = new Text();
  private long position;
  private long number;

  Lines(Piece piece) {
    this.piece = piece;
    TextFile file = piece.file();
    decoder = new TextDecoder(file.recoded() ? "UTF-8" : file.encoding());
    try {
      reader = new LineReader(file.open(piece.start()));
      position = piece.start() == 0 ? 0 : piece.start() + reader.readLine(bytes, 0);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  static long count(Piece piece) {
    try (Lines lines = new Lines(piece)) {
      long count = 0;
      while (lines.advance()) {
        count++;
      }
      return count;
    }
  }

  /** The next line, or null at the end of the piece. */
  @Nullable String next() {
    if (!advance()) {
      return null;
    }
    if (bytes.getLength() > piece.file().maxLineBytes()) {
      throw place()
          .refuse(
              "the line is longer than %s. If that is right, raise --max-line-bytes."
                  .formatted(Words.count(piece.file().maxLineBytes(), "byte")));
    }
    try {
      String line = decoder.decode(bytes.getBytes(), bytes.getLength());
      return line.startsWith(TextFile.BYTE_ORDER_MARK) ? line.substring(1) : line;
    } catch (CharacterCodingException e) {
      throw place().refuse("the text" + piece.file().notValid());
    }
  }

  /** Passes over the first lines of the piece. Returns whether it has that many. */
  boolean skip(long count) {
    while (number < count) {
      if (next() == null) {
        return false;
      }
    }
    return true;
  }

  Piece piece() {
    return piece;
  }

  /** How many lines have been read. */
  long number() {
    return number;
  }

  /** The place of the line last read. */
  Place place() {
    return piece.place(number);
  }

  /** Whether any line so far was not UTF-8, and so was taken for Windows-1252. */
  boolean legacy() {
    return decoder.legacy();
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw piece.file().failure(e);
    }
  }

  private boolean advance() {
    try {
      int limit = piece.file().maxLineBytes();
      int read = position > piece.end() ? 0 : reader.readLine(bytes, limit + 1, limit + 3);
      position += read;
      number += read > 0 ? 1 : 0;
      return read > 0;
    } catch (IOException e) {
      throw piece.file().failure(e);
    }
  }
}
