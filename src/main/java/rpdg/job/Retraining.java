package rpdg.job;

import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.gate.Gate;
import rpdg.job.gate.Incumbent;
import rpdg.job.gate.Ruling;
import rpdg.job.input.SparkHandle;
import rpdg.job.report.TrainResult;
import rpdg.job.store.LogEntry;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.Registry;
import rpdg.job.store.TrainOutput;
import rpdg.job.store.Version;
import rpdg.ml.fit.PathMonitor;
import rpdg.option.CommandEntries;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/** Fits from a registry's current model, and publishes the result if the {@link Gate} lets it. */
public final class Retraining {
  private final Registry registry;
  private final RunLog log;
  private final TrainingOptions given;
  private final String runId;
  private final boolean skipComparison;

  /** Takes options of the command retrain. */
  public Retraining(Registry registry, RunLog log, TrainingOptions given) {
    this.registry = registry;
    this.log = log;
    this.given = given;
    runId = given.values().get(CommandEntries.RUN_ID);
    skipComparison = given.values().get(CommandEntries.SKIP_COMPARISON);
  }

  /**
   * What a run came to.
   *
   * @param written the fit; null if a run with this id had ended before
   * @param entry what the registry records; null if the fit did not converge
   */
  public record Conclusion(@Nullable Written written, @Nullable LogEntry entry) {}

  /** A fit, and the folder that holds it. */
  public record Written(TrainResult result, Path folder) {}

  /** Checkpoints stay only if the fit did not converge. */
  public Conclusion run(SparkHandle spark) {
    TrainingOptions options = given.settled(spark, log, this::keptChoices);
    Storage storage = spark.storage();
    String checkpoint = options.values().given(RunEntries.CHECKPOINT);
    Path checkpoints = checkpoint == null ? null : ownFolder(storage.resolve(checkpoint));
    if (checkpoints != null) {
      PathMonitor.requireWritable(storage, checkpoints);
    }
    Conclusion conclusion =
        settled(registry.latest())
            .orElseGet(
                () ->
                    options.resuming(
                        log,
                        stated -> {
                          try (Training training = new Training(spark, log, stated, checkpoints)) {
                            return retrain(training, storage);
                          }
                        }));
    if (checkpoints != null && conclusion.entry() != null) {
      PathMonitor.clear(storage, Storage.child(checkpoints, Training.REFIT));
      PathMonitor.clear(storage, checkpoints);
    }
    return conclusion;
  }

  private Conclusion retrain(Training training, Storage storage) {
    registry.latest().currentVersion().ifPresent(version -> start(training, version));
    TrainResult fitted = training.fit();
    if (!fitted.converged()) {
      Path aside = keepAside(folder -> new TrainOutput(fitted).write(storage, folder));
      return new Conclusion(new Written(fitted, aside), null);
    }
    log.status("Comparing with the registry");
    Gate gate = new Gate(training.contender(fitted), given.values().get(CommandEntries.MARGIN));
    int keep = given.values().get(CommandEntries.KEEP);
    // Each turn but the last follows a change by an overlapping run.
    while (true) {
      LogEntry seen = registry.latest();
      Optional<Conclusion> twin = settled(seen);
      if (twin.isPresent()) {
        return twin.get();
      }
      Ruling decision = decide(gate, seen).hiding(log::hide);
      String reason = decision.reason();
      TrainResult result = fitted.judged(decision);
      OutputFolder.Contents contents = folder -> new TrainOutput(result).write(storage, folder);
      Path aside = decision.publish() ? null : keepAside(contents);
      LogEntry entry =
          (decision.publish()
                  ? registry.publish(seen, runId, reason, keep, contents)
                  : registry.holdBack(seen, runId, reason))
              .orElse(null);
      if (entry != null) {
        Path folder = aside != null ? aside : registry.path(entry.currentVersion().orElseThrow());
        return new Conclusion(new Written(result, folder), entry);
      }
      log.note("Another run has changed the registry; comparing again.");
    }
  }

  private void start(Training training, Version current) {
    Optional<String> obstacle;
    try {
      obstacle = training.startFrom(registry.model(current), "the registry's current model");
    } catch (BadInputException e) {
      if (!skipComparison) {
        throw damaged(e);
      }
      obstacle = Optional.of("it cannot be read");
    }
    String cold = "The fit starts afresh, and not from version " + current.number() + ": ";
    obstacle.ifPresent(cause -> log.warn(cold + cause + "."));
  }

  private Ruling decide(Gate gate, LogEntry seen) {
    if (skipComparison) {
      return gate.waive(seen.nextNumber());
    }
    return gate.judge(seen.currentVersion().map(this::incumbent).orElse(null), seen.nextNumber());
  }

  private Incumbent incumbent(Version version) {
    return readable(
        () ->
            new Incumbent(
                version.number(), registry.model(version), registry.files(version).dossier()));
  }

  /** What --auto chose for the current version, unless this run is to be a new start. */
  private KeptChoices keptChoices() {
    Version current = registry.latest().currentVersion().orElse(null);
    if (current == null || skipComparison) {
      return KeptChoices.NONE;
    }
    return readable(
        () ->
            new KeptChoices(
                current.number(),
                registry.files(current).choices(),
                registry.model(current).preparation().columns()));
  }

  private static <T> T readable(Supplier<T> ofVersion) {
    try {
      return ofVersion.get();
    } catch (BadInputException e) {
      throw damaged(e);
    }
  }

  private static BadInputException damaged(BadInputException cause) {
    return new BadInputException(
        cause.getMessage() + " Roll back, or pass --skip-comparison.", cause);
  }

  private Path keepAside(OutputFolder.Contents contents) {
    OutputFolder folder = registry.unpublished();
    folder.write(contents);
    return folder.path();
  }

  /** What this run has already done. Skipping the comparison reopens a run that was held back. */
  private Optional<Conclusion> settled(LogEntry seen) {
    return registry
        .outcome(runId, seen)
        .filter(entry -> !skipComparison || entry.action() == LogEntry.Action.PUBLISHED)
        .map(entry -> new Conclusion(null, entry));
  }

  /** A run that was given up must not leave its checkpoint in the way of the next night's. */
  private Path ownFolder(Path checkpoints) {
    if (runId.isEmpty()) {
      return checkpoints;
    }
    String readable = runId.substring(0, Math.min(40, runId.length())).replaceAll("[^\\w.-]", "_");
    String hash = Storage.digest(runId).substring(0, 8);
    return Storage.child(checkpoints, "run-" + readable + "-" + hash);
  }
}
