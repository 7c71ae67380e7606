package rpdg.job.input.text;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jpountz.lz4.LZ4Exception;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.hadoop.io.compress.BlockDecompressorStream;
import org.apache.hadoop.io.compress.Decompressor;
import org.apache.hadoop.io.compress.lz4.Lz4Decompressor;
import org.apache.hadoop.io.compress.snappy.SnappyDecompressor;
import org.jspecify.annotations.Nullable;

/** How text may be packed: by the usual programs, and by each codec of Spark's own writers. */
public final class Compression {
  private static final Pattern ENDING =
      Pattern.compile("\\.(?:gz|bz2|xz|zst|sz|(?<hadoop>deflate|lz4|snappy))\\z");

  /** That of Hadoop's codecs. */
  private static final int BLOCK_BYTES = 256 << 10;

  private Compression() {}

  /**
   * The format of a file, or null if it is not packed. Commons Compress finds it from the first
   * bytes. Three of Hadoop's codecs go by the file's name instead: two write no signature, and that
   * of deflate is also how a header such as {@code x^2,y} starts.
   */
  static @Nullable String of(String name, byte[] head) {
    Matcher ending = ENDING.matcher(name.toLowerCase(Locale.ROOT));
    String named = ending.find() ? ending.group("hadoop") : null;
    try {
      String detected = CompressorStreamFactory.detect(new ByteArrayInputStream(head));
      return detected.equals(CompressorStreamFactory.DEFLATE) ? named : detected;
    } catch (CompressorException noSignature) {
      return named;
    }
  }

  /** A name in lower case, without the ending that compression adds. */
  public static String plainName(String name) {
    return ENDING.matcher(name.toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  static InputStream unpack(String format, InputStream packed) throws IOException {
    InputStream in = new BufferedInputStream(packed);
    try {
      return switch (format) {
        case "lz4" -> new WholeBlocks(in, new Lz4Decompressor(BLOCK_BYTES));
        case "snappy" -> new WholeBlocks(in, new SnappyDecompressor(BLOCK_BYTES));
        default -> new CompressorStreamFactory(true).createCompressorInputStream(format, in);
      };
    } catch (CompressorException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Hadoop's own stream takes a file that is cut within a block for one that ends there. */
  private static final class WholeBlocks extends BlockDecompressorStream {
    WholeBlocks(InputStream in, Decompressor decompressor) throws IOException {
      super(in, decompressor, BLOCK_BYTES);
    }

    @Override
    protected int getCompressedData() throws IOException {
      in.mark(1);
      int highByteOfLength = in.read();
      in.reset();
      if (highByteOfLength > 0) {
        throw new IOException("a block has an impossible length");
      }
      try {
        return super.getCompressedData();
      } catch (EOFException e) {
        throw new IOException("a block is incomplete", e);
      }
    }

    @Override
    protected int decompress(byte[] bytes, int offset, int length) throws IOException {
      try {
        return super.decompress(bytes, offset, length);
      } catch (LZ4Exception e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }
}
