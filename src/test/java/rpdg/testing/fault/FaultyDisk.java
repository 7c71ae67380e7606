package rpdg.testing.fault;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk, which announces its changes to {@link Faults}. */
public class FaultyDisk extends RawLocalFileSystem {
  /** Hadoop's settings that put it behind every local path. */
  public static final Map<String, String> AS_LOCAL =
      Map.of("fs.file.impl", Local.class.getName(), "fs.file.impl.disable.cache", "true");

  /** The same under the scheme {@code file}. */
  public static final class Local extends LocalFileSystem {
    public Local() {
      super(new FaultyDisk());
    }
  }

  /** Under the scheme {@code store}, where as on an object store no rename overwrites. */
  public static final class Store extends FaultyDisk {
    /** Registers the scheme, and returns the address of a local path under it. */
    public static String at(java.nio.file.Path path, Configuration configuration) {
      configuration.set("fs.store.impl", Store.class.getName());
      return "store:" + path;
    }

    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public String getScheme() {
      return "store";
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
      announce("rename", to);
      if (pathToFile(to).isFile()) {
        throw new FileAlreadyExistsException(to.toString());
      }
      return pathToFile(from).renameTo(pathToFile(to));
    }
  }

  @Override
  protected OutputStream createOutputStreamWithMode(Path file, boolean append, FsPermission mode)
      throws IOException {
    announce("create", file);
    OutputStream real = super.createOutputStreamWithMode(file, append, mode);
    return new ByteArrayOutputStream() {
      private boolean closed;

      /** The event comes when half of the bytes are on the disk. */
      @Override
      public void close() throws IOException {
        if (!closed) {
          closed = true;
          try (real) {
            real.write(buf, 0, count / 2);
            announce("write", file);
            real.write(buf, count / 2, count - count / 2);
          }
        }
      }
    };
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    announce("rename", to);
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    announce("delete", path);
    return super.delete(path, recursive);
  }

  /** Hadoop would start a process for each file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  static void announce(String change, Path path) throws IOException {
    Faults.announce(change + " " + path.toUri().getPath());
  }
}
