package rpdg.job.input.text;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4Exception;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.hadoop.io.compress.BlockDecompressorStream;
import org.apache.hadoop.io.compress.Decompressor;
import org.apache.hadoop.io.compress.lz4.Lz4Decompressor;
import org.apache.hadoop.io.compress.snappy.SnappyDecompressor;
import org.jspecify.annotations.Nullable;

/** How text may be packed: by the usual programs, and by each codec of Spark's own writers. */
public enum Compression {
  GZIP("gz", "1f8b", "gz"),
  BZIP2("bzip2", "425a68", "bz2"),
  XZ("xz", "fd377a585a", "xz"),
  ZSTD("zstd", "28b52ffd", "zst"),
  LZ4("lz4-framed", "04224d18", "lz4"),
  SNAPPY("snappy-framed", "ff060000734e6150", "sz"),
  /** These three have no mark that tells them from text, so they go by the file's name. */
  DEFLATE("deflate", "", "deflate"),
  HADOOP_LZ4("", "", "lz4"),
  HADOOP_SNAPPY("", "", "snappy");

  /** That of Hadoop's codecs. */
  private static final int BLOCK_BYTES = 256 << 10;

  private final String inCommons;
  private final String magic;
  private final String extension;

  Compression(String inCommons, String magic, String extension) {
    this.inCommons = inCommons;
    this.magic = magic;
    this.extension = "." + extension;
  }

  /** Takes a file's name and its first bytes in hexadecimal. Null for none. */
  static @Nullable Compression of(String name, String magic) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Stream.of(values())
        .filter(c -> c.magic.isEmpty() ? lower.endsWith(c.extension) : magic.startsWith(c.magic))
        .findFirst()
        .orElse(null);
  }

  /** A name in lower case, without the ending that compression adds. */
  public static String plainName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Stream.of(values())
        .filter(each -> lower.endsWith(each.extension))
        .map(each -> lower.substring(0, lower.length() - each.extension.length()))
        .findFirst()
        .orElse(lower);
  }

  InputStream unpack(InputStream packed) throws IOException {
    InputStream in = new BufferedInputStream(packed);
    try {
      return switch (this) {
        case HADOOP_LZ4 -> new WholeBlocks(in, new Lz4Decompressor(BLOCK_BYTES));
        case HADOOP_SNAPPY -> new WholeBlocks(in, new SnappyDecompressor(BLOCK_BYTES));
        default -> new CompressorStreamFactory(true).createCompressorInputStream(inCommons, in);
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
