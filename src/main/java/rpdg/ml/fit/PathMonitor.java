package rpdg.ml.fit;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.ml.checkpoint.Checkpoints;
import rpdg.ml.checkpoint.Position;
import rpdg.ml.param.CheckpointParams;
import rpdg.option.SolverEntries;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.Work;
import rpdg.spark.storage.Storage;

/** Follows the fits of one path, in turn: reports their progress, saves them and keeps the time. */
public final class PathMonitor implements Monitor, AutoCloseable {
  /** The format whose identity names a sub-folder. It stays, so later releases find the folder. */
  private static final int FOLDER_FORMAT = 2;

  private static final String FOLD_FOLDER = "fold-";

  /** The sub-folders that this JVM is writing. A second fit of the same problem saves nothing. */
  private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

  private final CheckpointParams<?> params;
  private final Storage storage;
  private final FitEvents events;
  private final DoubleSupplier seconds;
  private final String warmStart;
  private final @Nullable String sharedKey;

  /** Null for the path of all rows. */
  private @Nullable String foldFolder;

  /** Each fit of a path would repeat what the first has said of its checkpoint. */
  private final Set<String> noted = new HashSet<>();

  private @Nullable Path claimed;
  private @Nullable Checkpoints checkpoints;
  private Position reachedBefore = Position.START;
  private double regParam;
  private int fit = -1;
  private int stage;
  private Work work = new Work();

  /**
   * Opens no file until the first fit asks for its checkpoint.
   *
   * @param seconds gives the time that the budget limits
   * @param warmStart names the starting model, which a checkpoint must match
   * @param sharedKey what names the path's sub-folder, besides its first fit's identity; null to
   *     use the folder itself, and refuse another fit's checkpoint in it
   */
  PathMonitor(
      CheckpointParams<?> params,
      Storage storage,
      FitEvents events,
      DoubleSupplier seconds,
      String warmStart,
      @Nullable String sharedKey) {
    this.params = params;
    this.storage = storage;
    this.events = events;
    this.seconds = seconds;
    this.warmStart = warmStart;
    this.sharedKey = sharedKey;
  }

  /** A monitor for one fold's path, with checkpoints of its own. It reports only warnings. */
  PathMonitor forFold(int fold) {
    PathMonitor monitor = new PathMonitor(params, storage, events, seconds, "none", sharedKey);
    monitor.foldFolder = FOLD_FOLDER + (fold + 1);
    return monitor;
  }

  /** Refuses a folder that cannot take checkpoints, so that no time is spent on reading first. */
  public static void requireWritable(Storage storage, Path folder) {
    Checkpoints.open(storage, folder);
  }

  /** Removes the checkpoints in a folder, and the folder if that leaves it empty. */
  public static void clear(Storage storage, Path folder) {
    Checkpoints all = Checkpoints.open(storage, folder);
    all.subFolders(FOLD_FOLDER).forEach(own -> Checkpoints.open(storage, own).clear());
    all.clear();
  }

  @Override
  public Work work() {
    return work;
  }

  /** Whether the folder holds the checkpoints of an earlier run, which may be of another fit. */
  boolean inherits() {
    return sharedKey == null
        && !params.getCheckpointDir().isEmpty()
        && !Checkpoints.open(storage, storage.resolve(params.getCheckpointDir())).isEmpty();
  }

  /** Takes the work that has been done for the fit already. */
  void beginFit(double regParam, Work done) {
    this.work = done;
    this.regParam = regParam;
    fit++;
    stage = 0;
  }

  @Override
  public void progress(Progress progress) {
    stage = progress.stage();
    if (foldFolder == null) {
      events.progress(regParam, progress);
    }
  }

  @Override
  public void note(String message) {
    if (foldFolder == null && noted.add(message)) {
      events.note(message);
    }
  }

  /** The folds run on threads of their own. */
  private void warn(String warning) {
    synchronized (events) {
      events.warn(warning);
    }
  }

  /** Every run gains a stage on the last, so reruns finish under any budget. */
  @Override
  public boolean outOfTime() {
    return seconds.getAsDouble() >= params.getTimeBudget()
        && new Position(fit, stage).compareTo(reachedBefore) > 0;
  }

  @Override
  public Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
    if (fit == 0 && !params.getCheckpointDir().isEmpty()) {
      open(withWarmStart(identity.apply(FOLDER_FORMAT)));
    }
    if (checkpoints == null) {
      return Optional.empty();
    }
    Optional<Checkpoint> saved =
        checkpoints.resume(fit, format -> wanted(identity.apply(format)), this::warn);
    if (saved.isPresent() && fit == reachedBefore.fit()) {
      note("Resuming from the checkpoint.");
    }
    return saved;
  }

  /** Release 1 stored any sampling under the default schedule, where it now has no meaning. */
  private Map<String, String> wanted(Map<String, String> identity) {
    Map<String, String> wanted = withWarmStart(identity);
    if (!params.value(SolverEntries.SCHEDULE).equals("paper")) {
      wanted.remove(SolverEntries.SAMPLING.name());
    }
    return wanted;
  }

  private void open(Map<String, String> identity) {
    Path folder = storage.resolve(params.getCheckpointDir());
    if (sharedKey != null) {
      StringBuilder key = new StringBuilder(sharedKey);
      new TreeMap<>(identity).forEach((name, value) -> key.append("\n" + name + "=" + value));
      folder = Storage.child(folder, "fit-" + Storage.digest(key.toString()));
      if (!IN_USE.add(folder)) {
        return;
      }
      claimed = folder;
    } else if (foldFolder != null) {
      folder = Storage.child(folder, foldFolder);
    }
    checkpoints = Checkpoints.open(storage, folder);
    reachedBefore = checkpoints.furthest();
  }

  @Override
  public void checkpoint(int stage, boolean last, Supplier<Checkpoint> checkpoint) {
    if (checkpoints != null && (last || stage % params.getCheckpointEvery() == 0)) {
      checkpoints.save(
          new Position(fit, stage),
          last,
          () -> {
            Checkpoint taken = checkpoint.get();
            return taken.withIdentity(withWarmStart(taken.identity()));
          },
          this::warn);
    }
  }

  private Map<String, String> withWarmStart(Map<String, String> identity) {
    Map<String, String> all = new LinkedHashMap<>(identity);
    all.put("warm start", warmStart);
    return all;
  }

  @Override
  public void close() {
    if (claimed != null) {
      IN_USE.remove(claimed);
    }
  }
}
