package rpdg.job.store;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.Storage;
import rpdg.spark.storage.StorageException;

/**
 * Versions of a model. A change takes three steps: write the version's folder, append to the log,
 * switch the pointer. A run killed before the second has changed nothing, and the next run
 * completes one that was killed after it.
 */
public final class Registry {
  private final Storage storage;
  private final AtomicFiles files;
  private final RegistryFolders folders;
  private final RegistryLog log;

  private Registry(Storage storage, Path root) throws IOException {
    this.storage = storage;
    files = new AtomicFiles(storage.fileSystem(root));
    folders = new RegistryFolders(storage, files, root);
    log = new RegistryLog(storage, files, folders.path("log"));
  }

  /** Opens a registry that exists, and changes nothing. */
  public static Registry open(Storage storage, String path) {
    Path root = storage.resolve(path);
    String other = Storage.show(root) + " is not a registry that retrain wrote.";
    return find(storage, root).orElseThrow(() -> new BadInputException(other));
  }

  private static Optional<Registry> find(Storage storage, Path root) {
    Registry registry = retries(storage, "read", root).get(() -> new Registry(storage, root));
    return retries(storage, "read", root).get(registry.folders::marked)
        ? Optional.of(registry)
        : Optional.empty();
  }

  /** Opens or creates a registry, checks that it can be written, and completes a killed change. */
  public static Registry claim(Storage storage, String path) {
    Path root = storage.resolve(path);
    return retries(storage, "write", root)
        .get(
            () -> {
              Registry registry = new Registry(storage, root);
              if (!registry.folders.mark()) {
                throw new BadInputException(
                    "%s exists and is not a registry. Give --registry a new or empty folder."
                        .formatted(Storage.show(root)));
              }
              registry.files.probe(root);
              registry.settle();
              return registry;
            });
  }

  /** Opens a registry's current model, given the registry or its pointer, or else any output. */
  public static TrainedModel model(Storage storage, String path) {
    return ScoringFile.open(storage, folder(storage, path));
  }

  /** The folder that holds that model. */
  public static Path folder(Storage storage, String path) {
    Path given = storage.resolve(path);
    boolean pointer =
        given.getName().equals(RegistryFolders.POINTER) && find(storage, given).isEmpty();
    Path root = pointer ? given.getParent() : given;
    Registry registry = find(storage, root).orElse(null);
    if (registry == null) {
      return ScoringFile.locate(storage, given);
    }
    // On an object store the pointer is absent while it is being switched.
    String folder =
        retries(storage, "read", root)
            .get(registry.folders::pointer)
            .orElseGet(() -> registry.requireCurrent(registry.latest()).folder());
    return registry.folders.path(folder);
  }

  public TrainedModel model(Version version) {
    return model(version.folder());
  }

  public VersionFiles files(Version version) {
    return new VersionFiles(storage, path(version));
  }

  public Path path(Version version) {
    return folders.path(version.folder());
  }

  /** Where the last model that was not published is kept for a look. */
  public OutputFolder unpublished() {
    Path folder = retries(storage, "read", folders.root()).get(folders::unpublished);
    return OutputFolder.claim(storage, folder.toString(), RegistryFolders.COMMAND, true);
  }

  public LogEntry latest() {
    return retries(storage, "read", folders.root()).get(log::latest);
  }

  /** What a run with this id has done, by the time of the entry {@code seen}. */
  public Optional<LogEntry> outcome(String runId, LogEntry seen) {
    return runId.isEmpty()
        ? Optional.empty()
        : retries(storage, "read", folders.root()).get(() -> log.find(runId, seen));
  }

  /**
   * Writes a version and makes it current, unless the registry has changed since {@code seen}.
   *
   * @param keep how many versions remain
   */
  public Optional<LogEntry> publish(
      LogEntry seen, String runId, String note, int keep, OutputFolder.Contents contents) {
    String folder = RegistryFolders.newVersion(seen.nextNumber());
    Path path = folders.path(folder);
    try {
      retries(storage, "write", folders.root())
          .run(
              () -> {
                folders.manifest(folder).fill(contents);
                files.sync(path);
              });
      model(folder);
    } catch (Exception e) {
      files.discard(path);
      // A run that has taken the number also removes this folder.
      if (!(e instanceof StorageException) && latest().nextNumber() != seen.nextNumber()) {
        return Optional.empty();
      }
      throw e;
    }
    return commit(seen.publishing(folder, runId, note, keep));
  }

  /** Records that a run was held back, unless the registry has changed since {@code seen}. */
  public Optional<LogEntry> holdBack(LogEntry seen, String runId, String note) {
    return commit(seen.holdingBack(runId, note));
  }

  /** Makes a kept version current: the given one, or the one that the current one replaced. */
  public Version rollBack(@Nullable Integer number) {
    while (true) {
      LogEntry seen = retries(storage, "write", folders.root()).get(this::settle);
      Version current = requireCurrent(seen);
      int wanted = number != null ? number : current.replaced();
      Version target = seen.version(wanted).orElseThrow(() -> notKept(wanted, seen));
      // Refuses a damaged one.
      model(target);
      if (target.equals(current) || commit(seen.rollingBack(wanted)).isPresent()) {
        return target;
      }
    }
  }

  private Optional<LogEntry> commit(LogEntry entry) {
    return retries(storage, "write", folders.root())
        .get(
            () -> {
              if (!log.append(entry)) {
                return Optional.empty();
              }
              settle();
              return Optional.of(entry);
            });
  }

  /** Brings the pointer up to the log, again if the log has moved meanwhile, and then tidies. */
  private LogEntry settle() throws IOException {
    LogEntry entry;
    LogEntry newest = log.latest();
    do {
      entry = newest;
      Optional<Version> current = entry.currentVersion();
      if (current.isEmpty()) {
        return entry;
      }
      if (!folders.pointer().equals(current.map(Version::folder))) {
        folders.point(current.get());
      }
      newest = log.latest();
    } while (newest.sequence() != entry.sequence());
    folders.prune(entry);
    files.discardAbandoned(folders.root());
    files.discardAbandoned(log.folder());
    return entry;
  }

  private TrainedModel model(String folder) {
    return ScoringFile.open(storage, folders.path(folder));
  }

  private Version requireCurrent(LogEntry entry) {
    String empty = "The registry " + Storage.show(folders.root()) + " has no published model yet.";
    return entry.currentVersion().orElseThrow(() -> new BadInputException(empty));
  }

  private static BadInputException notKept(int wanted, LogEntry entry) {
    String kept =
        entry.versions().stream()
            .map(version -> String.valueOf(version.number()))
            .collect(Collectors.joining(", "));
    String cause =
        wanted == 0
            ? "No version came before version " + entry.current()
            : "The registry does not hold version " + wanted;
    return new BadInputException(cause + ". Give --to one of: " + kept + ".");
  }

  private static Retries retries(Storage storage, String action, Path root) {
    return storage.retries(action + " the registry " + Storage.show(root));
  }
}
