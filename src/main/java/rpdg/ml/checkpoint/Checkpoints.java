package rpdg.ml.checkpoint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import rpdg.solver.Checkpoint;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.Storage;
import rpdg.spark.storage.StorageException;
import rpdg.spark.storage.StorageFaults;

/**
 * A folder with the last two checkpoints of each fit of one run. Other files in it are left alone.
 */
public final class Checkpoints {
  private final Storage storage;
  private final AtomicFiles files;
  private final Path folder;
  private final NavigableSet<Position> stored = new TreeSet<>();
  private boolean warned;

  private Checkpoints(Storage storage, Path folder) throws IOException {
    this.storage = storage;
    this.files = new AtomicFiles(storage.fileSystem(folder));
    this.folder = folder;
    files.probe(folder);
    files.discardAbandoned(folder);
    for (FileStatus entry : files.system().listStatus(folder)) {
      Position.ofFile(entry.getPath().getName()).ifPresent(stored::add);
    }
  }

  /** Checks that the folder can be written, and lists what it holds. */
  public static Checkpoints open(Storage storage, Path folder) {
    return storage.retries(action("write", folder)).get(() -> new Checkpoints(storage, folder));
  }

  /** The furthest that earlier runs have come. */
  public Position furthest() {
    return stored.isEmpty() ? Position.START : stored.last();
  }

  public boolean isEmpty() {
    return stored.isEmpty();
  }

  /**
   * A fit's newest sound checkpoint. Refuses one of another identity, and warns of damaged ones.
   */
  public Optional<Checkpoint> resume(
      int fit, IntFunction<Map<String, String>> identity, Consumer<String> warn) {
    for (Position position : newestFirst(fit)) {
      Path file = file(position);
      Optional<Checkpoint> checkpoint =
          storage
              .retries(action("read", folder))
              .get(() -> CheckpointFormat.read(files.system(), file));
      if (checkpoint.isPresent()) {
        requireSame(checkpoint.get().identity(), identity.apply(checkpoint.get().format()));
        return checkpoint;
      }
      remove(position);
      String remedy = newestFirst(fit).isEmpty() ? "starts afresh" : "goes back to the one before";
      warn.accept(
          "The checkpoint %s is damaged, so the fit %s.".formatted(Storage.show(file), remedy));
    }
    return Optional.empty();
  }

  /**
   * Adds a checkpoint unless it is there already, and only then drops the last but two. A failure
   * draws one warning. Only a fit's last checkpoint waits for the storage, as none follows it.
   */
  public void save(
      Position position, boolean last, Supplier<Checkpoint> checkpoint, Consumer<String> warn) {
    if (stored.contains(position)) {
      return;
    }
    Retries.Access<Boolean> write =
        () -> {
          files.replace(file(position), out -> CheckpointFormat.write(checkpoint.get(), out));
          return stored.add(position);
        };
    try {
      if (last) {
        storage.retries(action("write", folder)).outlast(write);
      } else {
        write.run();
      }
      newestFirst(position.fit()).stream().skip(2).forEach(this::remove);
    } catch (IOException | FSError | StorageException e) {
      if (!warned) {
        warned = true;
        warn.accept(
            "Cannot %s: %s. The fit goes on, and a rerun may repeat some of its work."
                .formatted(action("write", folder), StorageFaults.reason(e)));
      }
    }
  }

  /** The folders in this one that are named by a prefix and a number. */
  public List<Path> subFolders(String prefix) {
    return Stream.of(
            storage.retries(action("read", folder)).get(() -> files.system().listStatus(folder)))
        .filter(FileStatus::isDirectory)
        .map(FileStatus::getPath)
        .filter(path -> path.getName().matches(Pattern.quote(prefix) + "\\d+"))
        .toList();
  }

  /** Removes every checkpoint, whole or not, and the folder if that leaves it empty. */
  public void clear() {
    List.copyOf(stored).forEach(this::remove);
    try {
      for (FileStatus part : files.system().listStatus(folder, AtomicFiles::isTemporary)) {
        files.discard(part.getPath());
      }
      files.system().delete(folder, false);
    } catch (IOException e) {
      // It holds something else.
    }
  }

  private void requireSame(Map<String, String> saved, Map<String, String> wanted) {
    List<String> differences = new ArrayList<>();
    for (String name : wanted.keySet()) {
      String before = saved.getOrDefault(name, "not set");
      String now = wanted.get(name);
      if (!before.equals(now)) {
        differences.add("%s (was %s; is now %s)".formatted(name, before, now));
      }
    }
    if (!differences.isEmpty()) {
      throw new OtherFitException(
          "The checkpoint in %s is of another fit. It differs in: %s. Run the earlier command, or"
                  .formatted(Storage.show(folder), String.join(", ", differences))
              + " empty that folder, or choose another --checkpoint.",
          !Objects.equals(saved.get("features"), wanted.get("features")));
    }
  }

  private List<Position> newestFirst(int fit) {
    return stored.descendingSet().stream().filter(position -> position.fit() == fit).toList();
  }

  private void remove(Position position) {
    files.discard(file(position));
    stored.remove(position);
  }

  private Path file(Position position) {
    return Storage.child(folder, position.fileName());
  }

  private static String action(String verb, Path folder) {
    return verb + " the checkpoint in " + Storage.show(folder);
  }
}
