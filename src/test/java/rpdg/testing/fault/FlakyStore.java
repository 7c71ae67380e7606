package rpdg.testing.fault;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** The local disk under the scheme {@code flaky}. It announces its listings and reads as well. */
public final class FlakyStore extends FaultyDisk {
  /** So that even a small file takes several reads. */
  private static final int PACKET = 512;

  /** Registers the scheme, and returns the address of a local path under it. */
  public static String at(java.nio.file.Path path, Configuration configuration) {
    configuration.set("fs.flaky.impl", FlakyStore.class.getName());
    return "flaky:" + path;
  }

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public String getScheme() {
    return "flaky";
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    announce("list", folder);
    return super.listStatus(folder);
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    FSDataInputStream real = super.open(file, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            return real.read();
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            announce("read", file);
            return real.read(bytes, offset, Math.min(length, PACKET));
          }

          @Override
          public void seek(long position) throws IOException {
            real.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return real.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            real.close();
          }
        });
  }
}
