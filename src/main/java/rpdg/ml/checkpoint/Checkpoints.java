package rpdg.ml.checkpoint;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.solver.Checkpoint;
import rpdg.spark.storage.AtomicFiles;
import rpdg.spark.storage.Storage;

/**
 * A folder with the last two checkpoints of each fit of one run. Other files in it are left alone.
 */
public final class Checkpoints {
  private final AtomicFiles files;
  private final Path folder;
  private final NavigableSet<Position> stored = new TreeSet<>();

  private Checkpoints(AtomicFiles files, Path folder) {
    this.files = files;
    this.folder = folder;
  }

  /** Checks that the folder can be written, and lists what it holds. */
  public static Checkpoints open(Storage storage, Path folder) {
    try {
      Checkpoints all = new Checkpoints(new AtomicFiles(storage.fileSystem(folder)), folder);
      all.files.probe(folder);
      all.files.discardAbandoned(folder, Duration.ZERO);
      for (FileStatus entry : all.files.system().listStatus(folder)) {
        Position.ofFile(entry.getPath().getName()).ifPresent(all.stored::add);
      }
      return all;
    } catch (IOException | FSError e) {
      throw failed("write", folder, e);
    }
  }

  /** The furthest that earlier runs have come. */
  public Position furthest() {
    return stored.isEmpty() ? Position.START : stored.last();
  }

  /**
   * A fit's newest sound checkpoint. Refuses one of another identity, and warns of damaged ones.
   */
  public Optional<Checkpoint> resume(
      int fit, IntFunction<Map<String, String>> identity, Consumer<String> warn) {
    for (Position position : newestFirst(fit)) {
      Path file = file(position);
      Optional<Checkpoint> checkpoint;
      try {
        checkpoint = CheckpointFormat.read(files.system(), file);
      } catch (IOException | FSError e) {
        throw failed("read", folder, e);
      }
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

  /** Adds a checkpoint unless it is there already, and only then drops the last but two. */
  public void save(Position position, Supplier<Checkpoint> checkpoint) {
    if (stored.contains(position)) {
      return;
    }
    try {
      files.replace(file(position), out -> CheckpointFormat.write(checkpoint.get(), out));
    } catch (IOException | FSError e) {
      throw failed("write", folder, e);
    }
    stored.add(position);
    newestFirst(position.fit()).stream().skip(2).forEach(this::remove);
  }

  /** The folders in this one that are named by a prefix and a number. */
  public List<Path> subFolders(String prefix) {
    try {
      return Stream.of(files.system().listStatus(folder))
          .filter(FileStatus::isDirectory)
          .map(FileStatus::getPath)
          .filter(path -> path.getName().matches(Pattern.quote(prefix) + "\\d+"))
          .toList();
    } catch (IOException | FSError e) {
      throw failed("read", folder, e);
    }
  }

  /** Removes every checkpoint, and the folder if that leaves it empty. */
  public void clear() {
    List.copyOf(stored).forEach(this::remove);
    try {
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
      throw new BadInputException(
          "The checkpoint in %s is of another fit. It differs in: %s. Run the earlier command, or"
                  .formatted(Storage.show(folder), String.join(", ", differences))
              + " empty that folder, or choose another --checkpoint.");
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

  private static BadInputException failed(String action, Path folder, Throwable cause) {
    return new BadInputException(
        "Cannot %s the checkpoint in %s: %s"
            .formatted(
                action, Storage.show(folder), ExceptionUtils.getRootCause(cause).getMessage()),
        cause);
  }
}
