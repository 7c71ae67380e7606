package rpdg.job.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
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
    return files.create(file(entry.sequence()), Json.text(json(entry)));
  }

  private static Map<String, Object> json(LogEntry entry) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("formatVersion", Json.FORMAT_VERSION);
    json.put("sequence", entry.sequence());
    json.put("action", word(entry.action()));
    json.put("runId", entry.runId());
    json.put("time", entry.time());
    json.put("note", entry.note());
    json.put("current", entry.current());
    json.put("versions", entry.versions().stream().map(RegistryLog::json).toList());
    return json;
  }

  private LogEntry read(int sequence) {
    JsonObject json = Json.read(storage, file(sequence));
    return new LogEntry(
        json.get("sequence", Integer.class),
        json.constant("action", LogEntry.Action.values(), RegistryLog::word),
        json.get("runId", String.class),
        json.get("time", String.class),
        json.get("note", String.class),
        json.get("current", Integer.class),
        json.objects("versions", RegistryLog::version));
  }

  private static Map<String, Object> json(Version version) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("number", version.number());
    json.put("folder", version.folder());
    json.put("replaced", version.replaced());
    json.put("runId", version.runId());
    json.put("time", version.time());
    json.put("note", version.note());
    return json;
  }

  private static Version version(JsonObject json) {
    return new Version(
        json.get("number", Integer.class),
        json.get("folder", String.class),
        json.get("replaced", Integer.class),
        json.get("runId", String.class),
        json.get("time", String.class),
        json.get("note", String.class));
  }

  private static String word(LogEntry.Action action) {
    return switch (action) {
      case PUBLISHED -> "PUBLISHED";
      case HELD_BACK -> "HELD_BACK";
      case ROLLED_BACK -> "ROLLED_BACK";
    };
  }

  private Path file(int sequence) {
    return Storage.child(folder, String.format(Locale.ROOT, "%08d.json", sequence));
  }
}
