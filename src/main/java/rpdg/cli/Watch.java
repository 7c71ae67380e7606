package rpdg.cli;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.cli.flags.RunFlags;
import rpdg.ml.checkpoint.Checkpoints;
import rpdg.ml.checkpoint.Position;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;

/** Follows the fits of one run, in turn: shows their progress, saves them and keeps the time. */
final class Watch implements Monitor {
  private final Monitor shown;
  private final Training training;
  private final RunFlags flags;
  private final @Nullable Checkpoints checkpoints;
  private final Position reachedBefore;
  private final String start;

  private int fit = -1;
  private int stage;

  /** A checkpoint must be of a run with the same {@code start}, which names the warm start. */
  Watch(
      Monitor shown,
      Training training,
      RunFlags flags,
      @Nullable Checkpoints checkpoints,
      String start) {
    this.shown = shown;
    this.training = training;
    this.start = start;
    this.flags = flags;
    this.checkpoints = checkpoints;
    reachedBefore = checkpoints == null ? Position.START : checkpoints.furthest();
  }

  Watch nextFit() {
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
    Duration spent = training.elapsed();
    return flags.timeBudget().filter(budget -> spent.compareTo(budget) >= 0).isPresent()
        && new Position(fit, stage).compareTo(reachedBefore) > 0;
  }

  @Override
  public Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
    if (checkpoints == null) {
      return Optional.empty();
    }
    Optional<Checkpoint> saved =
        checkpoints.resume(fit, format -> withStart(identity.apply(format)), training::warn);
    if (saved.isPresent() && fit == reachedBefore.fit()) {
      note("Resuming from the checkpoint.");
    }
    return saved;
  }

  @Override
  public void checkpoint(int stage, boolean last, Supplier<Checkpoint> snapshot) {
    if (checkpoints != null && (last || stage % flags.checkpointEvery() == 0)) {
      checkpoints.save(
          new Position(fit, stage),
          () -> {
            Checkpoint taken = snapshot.get();
            return taken.withIdentity(withStart(taken.identity()));
          });
    }
  }

  private Map<String, String> withStart(Map<String, String> identity) {
    Map<String, String> all = new LinkedHashMap<>(identity);
    all.put("warm start", start);
    return all;
  }
}
