package rpdg.spark.storage;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes, which go on where they were after a fault that passes. It throws only what {@link
 * Retries} throws, so an IOException from a reader on top of it is a fault of the content.
 */
final class ResumingStream extends InputStream {
  private final Storage storage;
  private final Path file;
  private final Retries retries;
  private @Nullable FSDataInputStream open;
  private long position;

  ResumingStream(Storage storage, Path file, long start) {
    this.storage = storage;
    this.file = file;
    retries = storage.retries("read " + Storage.show(file));
    position = start;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) {
    int count = retries.get(() -> readOnce(bytes, offset, length));
    position += Math.max(0, count);
    return count;
  }

  private int readOnce(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (open == null) {
        open = storage.fileSystem(file).open(file);
        open.seek(position);
      }
      return open.read(bytes, offset, length);
    } catch (Throwable failure) {
      close();
      throw failure;
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(open);
    open = null;
  }
}
