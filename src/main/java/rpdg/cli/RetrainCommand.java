package rpdg.cli;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.cli.flags.Checks;
import rpdg.cli.flags.RegistryFlags;
import rpdg.cli.flags.RunFlags;
import rpdg.job.Words;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.TrainOutput;
import rpdg.job.store.TrainResult;
import rpdg.job.store.registry.Entry;
import rpdg.job.store.registry.Registry;
import rpdg.job.store.registry.Version;
import rpdg.ml.fit.PathMonitor;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

@Command(
    name = "retrain",
    description = "Fits from a registry's current model, and publishes the result unless worse.",
    footer = {
      "  rpdg retrain --registry models/churn --input churn/ --label churned --reg-param 0.001",
      "  rpdg retrain --config nightly.conf --run-id \"$(date +%%F)\" --time-budget 2h",
      "  rpdg predict --model models/churn --input new.csv --output out/scored"
    })
final class RetrainCommand extends Job {
  private static final int HELD_BACK = 4;
  private static final double DEFAULT_FRACTION = 0.1;

  @Mixin private final RegistryFlags place = new RegistryFlags();
  @Mixin private final RunFlags flags = new RunFlags();

  @Option(
      names = "--run-id",
      order = 3,
      paramLabel = "ID",
      description = "The scheduler's name for this run. A rerun with it does nothing twice.")
  private @Nullable String runId;

  @Option(
      names = "--margin",
      order = 4,
      paramLabel = "M",
      description = "By what share the validation error may exceed the current model's (0.01).")
  private double margin = 0.01;

  @Option(
      names = "--skip-comparison",
      order = 5,
      description = "Publish a converged model whatever the current one is.")
  private boolean skipComparison;

  @Option(
      names = "--keep",
      order = 6,
      paramLabel = "N",
      description = "How many versions the registry keeps (${DEFAULT-VALUE}).")
  private int keep = 5;

  @Override
  void check() {
    flags.check();
    Checks.require(margin >= 0 && Double.isFinite(margin), "--margin", "0 or more", margin);
    Checks.require(keep >= 1, "--keep", "1 or more", keep);
    // An empty one is a scheduler's variable that was never set.
    Checks.require(
        runId == null || runId.matches("(?=.*\\S)\\P{Cc}{1,250}"),
        "--run-id",
        "1 to 250 printable characters",
        Words.quote(id()));
  }

  @Override
  int run(SparkSession spark, Console console) {
    Storage storage = Storage.of(spark);
    Registry registry = Registry.claim(storage, place.path());
    Path checkpoints =
        flags.checkpoint().map(path -> ownFolder(storage.resolve(path))).orElse(null);
    if (checkpoints != null) {
      PathMonitor.requireWritable(storage, checkpoints);
    }
    Optional<Entry> earlier = settled(registry, registry.latest());
    int code =
        earlier.isPresent()
            ? repeat(earlier.get(), console)
            : retrain(
                new Run(spark, console, flags, checkpoints, DEFAULT_FRACTION),
                registry,
                storage,
                console);
    if (checkpoints != null && code != NOT_CONVERGED) {
      PathMonitor.clear(storage, checkpoints);
    }
    return code;
  }

  private int retrain(Run run, Registry registry, Storage storage, Console console) {
    registry.latest().currentVersion().ifPresent(version -> start(run, registry, version));
    TrainResult result = run.fit(options(console));
    OutputFolder.Contents contents = folder -> TrainOutput.write(storage, result, folder);
    if (!result.converged()) {
      run.training().show(result, keepAside(registry, contents));
      console.out().println("Not published, as the fit did not converge.");
      return NOT_CONVERGED;
    }
    // Each turn but the last follows a change by an overlapping run.
    while (true) {
      Entry seen = registry.latest();
      Optional<Entry> twin = settled(registry, seen);
      if (twin.isPresent()) {
        return repeat(twin.get(), console);
      }
      Gate gate = gate(result, run, registry, seen);
      String reason = console.secrets().hide(gate.reason());
      result.further().put("gate", reason);
      Path aside = gate.open() ? null : keepAside(registry, contents);
      Entry entry =
          (gate.open()
                  ? registry.publish(seen, id(), reason, keep, contents)
                  : registry.holdBack(seen, id(), reason))
              .orElse(null);
      if (entry != null) {
        Path folder = aside != null ? aside : registry.path(entry.currentVersion().orElseThrow());
        run.training().show(result, folder);
        return announce(entry, console);
      }
      console.note("Another run has changed the registry; comparing again.");
    }
  }

  private void start(Run run, Registry registry, Version current) {
    Optional<String> obstacle;
    try {
      obstacle = run.startFrom(registry.model(current), "the registry's current model");
    } catch (BadInputException e) {
      if (!skipComparison) {
        throw new BadInputException(e.getMessage() + " Roll back, or pass --skip-comparison.", e);
      }
      obstacle = Optional.of("it cannot be read");
    }
    String cold = "The fit starts afresh, and not from version " + current.number() + ": ";
    obstacle.ifPresent(cause -> run.training().warn(cold + cause + "."));
  }

  private Gate gate(TrainResult result, Run run, Registry registry, Entry seen) {
    Version current = seen.currentVersion().orElse(null);
    return current == null || skipComparison
        ? Gate.unopposed(result)
        : Gate.compare(
            result,
            registry.model(current),
            current.number(),
            run.validation().orElseThrow(),
            margin);
  }

  private static Path keepAside(Registry registry, OutputFolder.Contents contents) {
    OutputFolder folder = registry.unpublished();
    folder.write(contents);
    return folder.path();
  }

  /** What this run has already done. Skipping the comparison reopens a run that was held back. */
  private Optional<Entry> settled(Registry registry, Entry seen) {
    return registry
        .outcome(id(), seen)
        .filter(entry -> !skipComparison || entry.action() == Entry.Action.PUBLISHED);
  }

  private int repeat(Entry entry, Console console) {
    String run = Words.quote(id());
    console.out().println("The run " + run + " ended at " + entry.time() + "; nothing to do.");
    return announce(entry, console);
  }

  private static int announce(Entry entry, Console console) {
    boolean published = entry.action() == Entry.Action.PUBLISHED;
    String what = published ? "Published version " + entry.current() : "Held back";
    console.out().println(what + ": " + entry.note() + ".");
    return published ? DONE : HELD_BACK;
  }

  /** A run that was given up must not leave its checkpoint in the way of the next night's. */
  private Path ownFolder(Path checkpoints) {
    if (runId == null) {
      return checkpoints;
    }
    String readable = runId.substring(0, Math.min(40, runId.length())).replaceAll("[^\\w.-]", "_");
    String hash = UUID.nameUUIDFromBytes(runId.getBytes(StandardCharsets.UTF_8)).toString();
    return Storage.child(checkpoints, "run-" + readable + "-" + hash.substring(0, 8));
  }

  private String id() {
    return runId == null ? "" : runId;
  }
}
