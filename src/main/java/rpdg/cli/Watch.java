package rpdg.cli;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.cli.flags.RunFlags;
import rpdg.io.checkpoint.Checkpoints;
import rpdg.io.checkpoint.Position;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.Snapshot;

/** Follows the fits of one run, in turn: shows their progress, saves them and keeps the time. */
final class Watch implements Monitor {
  private final long startNanos = System.nanoTime();
  private final Monitor shown;
  private final RunFlags flags;
  private final @Nullable Checkpoints checkpoints;
  private final Position reachedBefore;

  private int fit = -1;
  private int stage;
  private String start = "";
  private Consumer<String> warn = warning -> {};

  /** Starts the clock. */
  Watch(Monitor shown, RunFlags flags, @Nullable Checkpoints checkpoints) {
    this.shown = shown;
    this.flags = flags;
    this.checkpoints = checkpoints;
    reachedBefore = checkpoints == null ? Position.START : checkpoints.furthest();
  }

  /** Turns to the next fit. A checkpoint must be of a run with the same {@code start}. */
  Watch nextFit(String start, Consumer<String> warn) {
    this.start = start;
    this.warn = warn;
    fit++;
    stage = 0;
    return this;
  }

  @Override
  public void progress(Progress progress) {
    stage = progress.stage();
    shown.progress(progress);
  }

  @Override
  public void note(String message) {
    shown.note(message);
  }

  /** Every run gains a stage on the last, so reruns finish under any budget. */
  @Override
  public boolean outOfTime() {
    Duration spent = Duration.ofNanos(System.nanoTime() - startNanos);
    return flags.timeBudget().filter(budget -> spent.compareTo(budget) >= 0).isPresent()
        && new Position(fit, stage).compareTo(reachedBefore) > 0;
  }

  @Override
  public Optional<Snapshot> resume(Map<String, String> identity) {
    if (checkpoints == null) {
      return Optional.empty();
    }
    Optional<Snapshot> saved = checkpoints.resume(fit, withStart(identity), warn);
    if (saved.isPresent() && fit == reachedBefore.fit()) {
      note("Resuming from the checkpoint.");
    }
    return saved;
  }

  @Override
  public void checkpoint(int stage, boolean last, Supplier<Snapshot> snapshot) {
    if (checkpoints != null && (last || stage % flags.checkpointEvery() == 0)) {
      checkpoints.save(
          new Position(fit, stage),
          () -> {
            Snapshot taken = snapshot.get();
            return new Snapshot(withStart(taken.identity()), taken.state());
          });
    }
  }

  private Map<String, String> withStart(Map<String, String> identity) {
    Map<String, String> all = new LinkedHashMap<>(identity);
    all.put("warm start", start);
    return all;
  }
}
