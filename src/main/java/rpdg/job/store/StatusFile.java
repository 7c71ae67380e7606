package rpdg.job.store;

import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.Storage;

/** How a command ended, for a scheduler that cannot see the driver. A killed run leaves none. */
public final class StatusFile {
  /** How every status begins. An empty file, as mktemp makes, has nothing to lose either. */
  private static final Pattern OURS =
      Pattern.compile("(?s)|\\{\\W+formatVersion\\W+\\d+\\W+exitCode\\W+\\d\\W+command\".*");

  private final Storage storage;
  private final Path file;
  private final Retries retries;

  private StatusFile(Storage storage, Path file) {
    this.storage = storage;
    this.file = file;
    retries = storage.retries("write the status file " + Storage.show(file));
  }

  /** Removes an earlier run's status, and checks that a new one can be written. */
  public static StatusFile claim(Storage storage, String path) {
    Path file = storage.resolve(path);
    StatusFile status = new StatusFile(storage, file);
    status.retries.run(
        () -> {
          AtomicFiles files = new AtomicFiles(storage.fileSystem(file));
          if (files.system().exists(file)
              && (files.system().getFileStatus(file).isDirectory()
                  || !OURS.matcher(files.line(file)).matches())) {
            throw new BadInputException(
                Storage.show(file) + " holds something else. Choose another --status-file.");
          }
          files.system().delete(file, false);
          files.probe(file.getParent());
        });
    return status;
  }

  public void write(String command, int exitCode, @Nullable String error) {
    record StoredStatus(int exitCode, String command, String time, @Nullable String error) {}
    String json =
        Json.text(Json.versioned(new StoredStatus(exitCode, command, LogEntry.now(), error)));
    retries.run(
        () ->
            new AtomicFiles(storage.fileSystem(file))
                .replace(file, AtomicFiles.FileContents.line(json)));
  }
}
