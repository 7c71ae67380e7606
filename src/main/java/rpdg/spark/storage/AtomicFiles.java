package rpdg.spark.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** Files that appear whole or not at all: each is written under a hidden name and then moved. */
public record AtomicFiles(FileSystem system) {
  private static final String TEMPORARY = ".rpdg-tmp-";
  private static final int ATTEMPTS = 5;

  /** Fills a file, and leaves the stream open. */
  @FunctionalInterface
  public interface FileContents {
    void writeTo(OutputStream out) throws IOException;

    static FileContents line(String text) {
      return out -> out.write((text + "\n").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Creates or replaces a file. Where no rename overwrites, the file is absent for a moment. */
  public void replace(Path file, FileContents contents) throws IOException {
    Path temporary = stage(file.getParent(), contents);
    try {
      if (isLocal(file)) {
        // Hadoop's local rename falls back on copying.
        Files.move(local(temporary), local(file), StandardCopyOption.ATOMIC_MOVE);
      } else {
        renameOver(temporary, file);
      }
    } finally {
      discard(temporary);
    }
  }

  /** Creates a file unless it exists. Of several callers, one gets true; on S3, several may. */
  public boolean create(Path file, FileContents contents) throws IOException {
    Path temporary = stage(file.getParent(), contents);
    try {
      return isLocal(file) ? link(local(temporary), local(file)) : renameIfFree(temporary, file);
    } finally {
      discard(temporary);
    }
  }

  /** Fails unless a file can be written in the folder, which is created if need be. */
  public void probe(Path folder) throws IOException {
    discard(stage(folder, FileContents.line("")));
  }

  /** Forces a local folder's files to the disk, lest a pointer to them outlive a power cut. */
  public void sync(Path folder) throws IOException {
    if (isLocal(folder)) {
      try (Stream<java.nio.file.Path> all = Files.walk(local(folder))) {
        for (java.nio.file.Path file : all.filter(Files::isRegularFile).toList()) {
          try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
          }
        }
      }
    }
  }

  /** Removes what killed writers have left in a folder, if it is older than the given age. */
  public void discardAbandoned(Path folder, Duration age) throws IOException {
    for (FileStatus entry : system.listStatus(folder, AtomicFiles::isTemporary)) {
      if (entry.getModificationTime() <= System.currentTimeMillis() - age.toMillis()) {
        discard(entry.getPath());
      }
    }
  }

  public static boolean isTemporary(Path file) {
    return file.getName().startsWith(TEMPORARY);
  }

  /** Removes a file or folder that nothing refers to. */
  public void discard(Path path) {
    try {
      system.delete(path, true);
    } catch (IOException e) {
      // It does no harm, and a later run removes it.
    }
  }

  private Path stage(Path folder, FileContents contents) throws IOException {
    Path temporary = Storage.child(folder, TEMPORARY + UUID.randomUUID());
    try (FSDataOutputStream file = system.create(temporary, true)) {
      OutputStream out = new BufferedOutputStream(file, 1 << 16);
      contents.writeTo(out);
      out.flush();
      if (file.hasCapability(StreamCapabilities.HSYNC)) {
        file.hsync();
      }
    } catch (Throwable failure) {
      discard(temporary);
      throw failure;
    }
    return temporary;
  }

  private void renameOver(Path from, Path to) throws IOException {
    try {
      FileContext.getFileContext(to.toUri(), system.getConf())
          .rename(from, to, Options.Rename.OVERWRITE);
    } catch (UnsupportedFileSystemException | org.apache.hadoop.fs.FileAlreadyExistsException e) {
      // Another writer may get in between the two steps.
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        system.delete(to, false);
        if (renameIfFree(from, to)) {
          return;
        }
      }
      throw cannotRename(from, to);
    }
  }

  private boolean renameIfFree(Path from, Path to) throws IOException {
    try {
      if (!system.exists(to) && system.rename(from, to)) {
        return true;
      }
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
      return false;
    }
    if (system.exists(to)) {
      return false;
    }
    throw cannotRename(from, to);
  }

  /** A POSIX rename overwrites, and a hard link does not. */
  private static boolean link(java.nio.file.Path from, java.nio.file.Path to) throws IOException {
    try {
      try {
        Files.createLink(to, from);
      } catch (UnsupportedOperationException | FileSystemException e) {
        // Some mounts have no links. This move also refuses a file that exists.
        Files.move(from, to);
      }
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  private static IOException cannotRename(Path from, Path to) {
    return new IOException("cannot rename " + Storage.show(from) + " to " + Storage.show(to));
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  private static java.nio.file.Path local(Path path) {
    return Paths.get(path.toUri().getPath());
  }
}
