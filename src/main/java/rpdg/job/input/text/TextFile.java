package rpdg.job.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SerializedValue;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * A file of lines, with what its first bytes tell of it.
 *
 * @param compression what {@link Compression#of} gives
 * @param encoding null to detect that of each line
 */
public record TextFile(
    Broadcast<SerializedValue<SerializableConfiguration>> hadoop,
    URI uri,
    long length,
    @Nullable String compression,
    @Nullable String encoding,
    int maxLineBytes)
    implements Serializable {

  static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final int HEAD_BYTES = 64;

  /** Looks at the start of a file. */
  public static TextFile inspect(
      Broadcast<SerializedValue<SerializableConfiguration>> hadoop,
      FileStatus file,
      InputOptions options) {
    URI uri = file.getPath().toUri();
    int limit = options.given().get(InputEntries.MAX_LINE_BYTES);
    TextFile raw = new TextFile(hadoop, uri, file.getLen(), null, null, limit);
    byte[] head = raw.head();
    if (startsWith(head, "PK\3\4") || startsWith(head, "\320\317\21\340")) {
      throw new BadInputException(
          raw.name() + " is a workbook or a zip archive. Save the table as CSV, or unpack it.");
    }
    String compression = Compression.of(raw.name(), head);
    if (compression != null) {
      head = new TextFile(hadoop, uri, file.getLen(), compression, null, limit).head();
    }
    return new TextFile(
        hadoop, uri, file.getLen(), compression, encoding(head, options.encoding()), limit);
  }

  /**
   * UTF-16 and UTF-32 must be known before the lines can be found. A byte-order mark outranks the
   * option, which is given for all the files of a command.
   */
  private static @Nullable String encoding(byte[] head, @Nullable String named) {
    Charset detected = new TextDecoder(null).detect(head);
    if (named != null && !new String(head, detected).startsWith(BYTE_ORDER_MARK)) {
      return named;
    }
    return isWide(detected) ? detected.name() : null;
  }

  public String name() {
    return Storage.show(new Path(uri));
  }

  public boolean isParquet() {
    return compression == null && startsWith(head(), "PAR1\25");
  }

  boolean splittable() {
    return compression == null && !recoded();
  }

  /** Whether {@link #open} gives UTF-8 in place of an encoding whose line ends are not ASCII's. */
  boolean recoded() {
    return encoding != null && isWide(Charset.forName(encoding));
  }

  private static boolean isWide(Charset charset) {
    return !new String(new byte[] {'\n'}, charset).equals("\n");
  }

  InputStream open(long start) throws IOException {
    InputStream file = new Storage(hadoop.value().shared().value()).open(new Path(uri), start);
    try {
      InputStream in = compression == null ? file : Compression.unpack(compression, file);
      if (encoding == null || !recoded()) {
        return in;
      }
      return ReaderInputStream.builder()
          .setReader(new InputStreamReader(in, Charset.forName(encoding).newDecoder()))
          .setCharset(StandardCharsets.UTF_8)
          .get();
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Words a failure of what {@link #open} gives, which is one of decoding or unpacking. */
  BadInputException failure(IOException cause) {
    return new BadInputException(
        cause instanceof CharacterCodingException
            ? name() + notValid()
            : "Cannot unpack " + name() + ": it is damaged or cut short (" + cause + ").",
        cause);
  }

  /** Ends a sentence about bytes that are not of this file's encoding. */
  String notValid() {
    return " is not valid " + Charset.forName(encoding) + ". Name its encoding with --encoding.";
  }

  private byte[] head() {
    try (InputStream in = open(0)) {
      return in.readNBytes(HEAD_BYTES);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static boolean startsWith(byte[] head, String signature) {
    return new String(head, StandardCharsets.ISO_8859_1).startsWith(signature);
  }
}
