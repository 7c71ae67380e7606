package rpdg.job.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/**
 * A registry's history, a numbered file for each entry. Only one run can create the next number,
 * which orders overlapping runs without a lock that a killed run would leave behind.
 */
record RegistryLog(Storage storage, AtomicFiles files, Path folder) {
  /** How many entries are searched for a run's id. */
  private static final int REMEMBERED = 1000;

  LogEntry latest() throws IOException {
    int last = 0;
    try {
      for (FileStatus file : files.system().listStatus(folder)) {
        String name = file.getPath().getName();
        if (name.matches("\\d{8}\\.json")) {
          last = Math.max(last, Integer.parseInt(name.substring(0, 8)));
        }
      }
    } catch (FileNotFoundException e) {
      // Nothing has happened yet.
    }
    return last == 0 ? LogEntry.EMPTY : read(last);
  }

  /** The newest entry of a run, up to and including {@code latest}. */
  Optional<LogEntry> find(String runId, LogEntry latest) throws IOException {
    for (int at = latest.sequence(); at > Math.max(0, latest.sequence() - REMEMBERED); at--) {
      if (files.system().exists(file(at))) {
        LogEntry entry = read(at);
        if (entry.runId().equals(runId)) {
          return Optional.of(entry);
        }
      }
    }
    return Optional.empty();
  }

  /** Returns false if another run has taken the entry's place. */
  boolean append(LogEntry entry) throws IOException {
    return files.create(file(entry.sequence()), Json.text(Json.versioned(entry)));
  }

  private LogEntry read(int sequence) {
    return Json.read(storage, file(sequence)).as(LogEntry.class);
  }

  private Path file(int sequence) {
    return Storage.child(folder, String.format(Locale.ROOT, "%08d.json", sequence));
  }
}
