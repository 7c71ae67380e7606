package rpdg.job.store;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/** What lies where in a registry. */
record RegistryFolders(Storage storage, AtomicFiles files, Path root) {
  static final String POINTER = "current";
  static final String COMMAND = "retrain";

  static final String KIND = "registry";
  private static final String VERSIONS = "versions";
  static final Pattern VERSION = Pattern.compile(VERSIONS + "/(\\d{6,9})-[0-9a-f]{8}");

  Path path(String relative) {
    return Storage.child(root, relative);
  }

  Manifest manifest(String folder) {
    return new Manifest(storage, path(folder), COMMAND);
  }

  /** The usual folder, or a numbered one while that holds files of the user's. */
  Path unpublished() throws IOException {
    String folder = "unpublished";
    for (int next = 2;
        files.system().exists(path(folder)) && !manifest(folder).foreign().isEmpty();
        next++) {
      folder = "unpublished-" + next;
    }
    return path(folder);
  }

  boolean marked() throws IOException {
    Path marker = path(OutputFolder.MARKER);
    return files.system().exists(marker) && files.line(marker).equals(KIND);
  }

  /** Marks a folder that is absent or empty. Returns whether it is now a registry. */
  boolean mark() throws IOException {
    boolean free =
        !files.system().exists(root)
            || files.system().listStatus(root, path -> !AtomicFiles.isTemporary(path)).length == 0;
    if (free) {
      files.create(path(OutputFolder.MARKER), KIND);
    }
    return marked();
  }

  /** Overlapping runs may try for one number, so each writes under a name of its own. */
  static String newVersion(int number) {
    String unique = UUID.randomUUID().toString().substring(0, 8);
    return String.format(Locale.ROOT, "%s/%06d-%s", VERSIONS, number, unique);
  }

  /** The folder that the pointer names, if both are there. */
  Optional<String> pointer() throws IOException {
    String folder = files.line(path(POINTER));
    return VERSION.matcher(folder).matches() && files.system().exists(path(folder))
        ? Optional.of(folder)
        : Optional.empty();
  }

  void point(Version version) throws IOException {
    files.replace(path(POINTER), AtomicFiles.FileContents.line(version.folder()));
  }

  /** Removes old versions, and attempts at a number that is taken. No later entry can name them. */
  void prune(LogEntry entry) throws IOException {
    for (FileStatus status : files.system().listStatus(path(VERSIONS))) {
      String folder = VERSIONS + "/" + status.getPath().getName();
      Matcher name = VERSION.matcher(folder);
      if (name.matches()
          && Integer.parseInt(name.group(1)) < entry.nextNumber()
          && entry.versions().stream().noneMatch(kept -> kept.folder().equals(folder))) {
        try {
          manifest(folder).discard();
        } catch (IOException e) {
          // It does no harm, and a later run removes it.
        }
      }
    }
  }
}
