package rpdg.job.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/**
 * A folder that appears whole or not at all. It is filled under a hidden name beside its place and
 * then renamed. A marker in it names the command that wrote it, which alone may replace it.
 */
public final class OutputFolder {
  /** Spark's readers pass over a name that starts with an underscore. */
  public static final String MARKER = "_RPDG";

  private static final Duration ABANDONED = Duration.ofDays(1);
  private static final int LONGEST_MARKER = 100;

  /** Fills a folder. */
  @FunctionalInterface
  public interface Contents {
    void writeTo(Path folder) throws IOException;
  }

  private final Storage storage;
  private final FileSystem system;
  private final Path target;
  private final String command;
  private final boolean overwrite;

  private OutputFolder(Storage storage, Path target, String command, boolean overwrite)
      throws IOException {
    this.storage = storage;
    this.system = storage.fileSystem(target);
    this.target = target;
    this.command = command;
    this.overwrite = overwrite;
  }

  /** Checks, before any work is done, that the folder may be and can be written. */
  public static OutputFolder claim(
      Storage storage, String path, String command, boolean overwrite) {
    Path target = storage.resolve(path);
    if (target.isRoot()) {
      throw new BadInputException("The output cannot be the root of a file system: " + path);
    }
    try {
      OutputFolder folder = new OutputFolder(storage, target, command, overwrite);
      folder.finishInterruptedSwap();
      folder.requireFree();
      Path probe = folder.newStaging();
      try {
        folder.mark(probe);
      } finally {
        folder.discard(probe);
      }
      return folder;
    } catch (IOException | FSError e) {
      throw unwritable(target, e);
    }
  }

  public Path path() {
    return target;
  }

  /** Refuses to replace a folder that holds something which the command reads. */
  public void requireOutside(String input) {
    for (Path path = storage.resolve(input); path != null; path = path.getParent()) {
      if (path.equals(target)) {
        throw new BadInputException(
            "The input %s lies within the output %s. Choose another --output."
                .formatted(input, Storage.show(target)));
      }
    }
  }

  /** Writes the folder. If that fails, whatever stood in its place is left as it was. */
  public void write(Contents contents) {
    Path staging = newStaging();
    try {
      mark(staging);
      contents.writeTo(staging);
      publish(staging);
    } catch (IOException | UncheckedIOException | FSError e) {
      throw unwritable(target, e);
    } catch (Exception e) {
      // Spark wraps what goes wrong in its tasks.
      String cause = ExceptionUtils.getRootCauseMessage(e);
      if (cause.matches("(?is).*(no space left|quota|permission denied|read-only file).*")) {
        throw unwritable(target, e);
      }
      throw e;
    } finally {
      discard(staging);
    }
  }

  private void publish(Path staging) throws IOException {
    requireFree();
    boolean replacing = system.exists(target);
    if (replacing) {
      system.delete(previous(), true);
      rename(target, previous());
    }
    try {
      rename(staging, target);
    } catch (IOException e) {
      if (replacing && !system.exists(target)) {
        rename(previous(), target);
      }
      throw e;
    }
    // A rename onto a folder moves into it, which happens if another run has just published.
    Path nested = Storage.child(target, staging.getName());
    if (system.exists(nested)) {
      discard(nested);
      throw new IOException("another run wrote it at the same time");
    }
    discard(previous());
    discardAbandoned();
  }

  /** A run that was killed between its two renames left the last good output aside. */
  private void finishInterruptedSwap() throws IOException {
    if (!system.exists(target) && system.exists(previous())) {
      rename(previous(), target);
    }
  }

  private void requireFree() throws IOException {
    if (!system.exists(target)) {
      return;
    }
    boolean folder = system.getFileStatus(target).isDirectory();
    if (folder && system.listStatus(target).length == 0) {
      return;
    }
    String name = Storage.show(target);
    if (!folder || !command.equals(writer())) {
      throw new BadInputException(
          "The output %s exists, and %s did not write it, so even --overwrite leaves it alone."
                  .formatted(name, command)
              + " Choose another --output.");
    }
    if (!overwrite) {
      throw new BadInputException(
          "The output " + name + " exists. Replace it with --overwrite, or choose another.");
    }
  }

  private String writer() throws IOException {
    Path marker = Storage.child(target, MARKER);
    if (!system.exists(marker)) {
      return "";
    }
    try (InputStream in = system.open(marker)) {
      return new String(in.readNBytes(LONGEST_MARKER), StandardCharsets.UTF_8).strip();
    }
  }

  private void mark(Path folder) throws IOException {
    try (Writer out = storage.writer(Storage.child(folder, MARKER))) {
      out.write(command + "\n");
    }
  }

  private void rename(Path from, Path to) throws IOException {
    if (!system.rename(from, to)) {
      throw new IOException("cannot rename " + Storage.show(from) + " to " + Storage.show(to));
    }
  }

  private void discardAbandoned() {
    long before = System.currentTimeMillis() - ABANDONED.toMillis();
    try {
      for (FileStatus entry :
          system.listStatus(target.getParent(), path -> path.getName().startsWith(prefix("new")))) {
        if (entry.getModificationTime() < before) {
          discard(entry.getPath());
        }
      }
    } catch (IOException e) {
      // The output stands, and the next run tries again.
    }
  }

  private void discard(Path folder) {
    try {
      system.delete(folder, true);
    } catch (IOException e) {
      // It is hidden, and a later run removes it.
    }
  }

  private Path newStaging() {
    return Storage.child(target.getParent(), prefix("new") + "-" + UUID.randomUUID());
  }

  /** Where the old output stands between the two renames that replace it. */
  Path previous() {
    return Storage.child(target.getParent(), prefix("old"));
  }

  /** Spark's writers cannot work under a name with a colon or with a glob's characters. */
  private String prefix(String age) {
    String name = target.getName();
    return ".rpdg-" + age + "-" + UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8));
  }

  private static BadInputException unwritable(Path target, Throwable cause) {
    return new BadInputException(
        "Cannot write the output %s: %s"
            .formatted(Storage.show(target), ExceptionUtils.getRootCause(cause).getMessage()),
        cause);
  }
}
