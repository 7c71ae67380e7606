package rpdg.job.input.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.util.LineReader;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Place;
import rpdg.job.input.Words;

/** The decoded lines of a piece, whatever their line ends. */
final class Lines implements AutoCloseable {
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final char UNDECODED = 0xFFFD;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private final Piece piece;
  private final Charset charset;
  private final LineReader reader;
  private final Text bytes = new Text();
  private long position;
  private long number;
  private boolean legacy;

  Lines(Piece piece) {
    this.piece = piece;
    TextFile file = piece.file();
    String encoding = file.encoding();
    charset =
        encoding == null || file.recoded() ? StandardCharsets.UTF_8 : Charset.forName(encoding);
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
    String line = decode();
    return !line.isEmpty() && line.charAt(0) == BYTE_ORDER_MARK ? line.substring(1) : line;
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
    return legacy;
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

  private String decode() {
    String line = new String(bytes.getBytes(), 0, bytes.getLength(), charset);
    if (line.indexOf(UNDECODED) < 0) {
      return line;
    }
    try {
      return charset
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes.getBytes(), 0, bytes.getLength()))
          .toString();
    } catch (CharacterCodingException e) {
      if (piece.file().encoding() != null) {
        throw place()
            .refuse("the text is not valid " + charset + ". Name its encoding with --encoding.");
      }
      legacy = true;
      return new String(bytes.getBytes(), 0, bytes.getLength(), LEGACY);
    }
  }
}
