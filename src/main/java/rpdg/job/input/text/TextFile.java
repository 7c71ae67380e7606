package rpdg.job.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Set;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SerializedValue;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * A file of lines, with what its first bytes tell of it.
 *
 * @param compression null for none
 * @param encoding null for UTF-8 with Windows-1252 as the fallback
 */
public record TextFile(
    Broadcast<SerializedValue<SerializableConfiguration>> hadoop,
    URI uri,
    long length,
    @Nullable Compression compression,
    @Nullable String encoding,
    int maxLineBytes)
    implements Serializable {

  private static final int MAGIC_BYTES = 8;
  private static final Set<String> ZIP_AND_XLS = Set.of("504b0304", "d0cf11e0");

  /** Looks at the start of a file. */
  public static TextFile inspect(
      Broadcast<SerializedValue<SerializableConfiguration>> hadoop,
      FileStatus file,
      InputOptions options) {
    URI uri = file.getPath().toUri();
    int limit = options.limits().lineBytes();
    TextFile raw = new TextFile(hadoop, uri, file.getLen(), null, null, limit);
    String magic = raw.magic();
    if (ZIP_AND_XLS.stream().anyMatch(magic::startsWith)) {
      throw new BadInputException(
          raw.name() + " is a workbook or a zip archive. Save the table as CSV, or unpack it.");
    }
    Compression compression = Compression.of(raw.name(), magic);
    if (compression != null) {
      magic = new TextFile(hadoop, uri, file.getLen(), compression, null, limit).magic();
    }
    return new TextFile(
        hadoop, uri, file.getLen(), compression, encoding(magic, options.encoding()), limit);
  }

  /** A byte-order mark outranks the user's word. */
  private static @Nullable String encoding(String magic, @Nullable String stated) {
    if (magic.startsWith("fffe0000") || magic.startsWith("0000feff")) {
      return "UTF-32";
    } else if (magic.startsWith("fffe") || magic.startsWith("feff")) {
      return "UTF-16";
    } else if (magic.startsWith("efbbbf")) {
      return "UTF-8";
    } else if (stated != null) {
      return stated;
    } else if (magic.matches("((?!00)..00){4}")) {
      return "UTF-16LE";
    }
    return magic.matches("(00(?!00)..){4}") ? "UTF-16BE" : null;
  }

  public String name() {
    return Storage.show(new Path(uri));
  }

  public boolean isParquet() {
    return compression == null && magic().startsWith("5041523115");
  }

  boolean splittable() {
    return compression == null && !recoded();
  }

  /** Whether {@link #open} gives UTF-8 in place of an encoding whose line ends are not ASCII's. */
  boolean recoded() {
    return encoding != null
        && !new String(new byte[] {'\n'}, Charset.forName(encoding)).equals("\n");
  }

  InputStream open(long start) throws IOException {
    InputStream file = new Storage(hadoop.value().shared().value()).open(new Path(uri), start);
    try {
      InputStream in = compression == null ? file : compression.unpack(file);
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
            ? name() + " is not valid " + encoding + ". Name its encoding with --encoding."
            : "Cannot unpack " + name() + ": it is damaged or cut short (" + cause + ").",
        cause);
  }

  private String magic() {
    try (InputStream in = open(0)) {
      return HexFormat.of().formatHex(in.readNBytes(MAGIC_BYTES));
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
