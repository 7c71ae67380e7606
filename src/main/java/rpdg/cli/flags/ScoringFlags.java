package rpdg.cli.flags;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.Registry;
import rpdg.spark.storage.Storage;

/** A stored model and the rows to apply it to. */
public final class ScoringFlags {
  @Option(
      names = "--model",
      required = true,
      order = 0,
      paramLabel = "DIR",
      description = "A folder that train wrote, or a registry for its current model.")
  private String model = "";

  @Mixin private final InputFlags input = new InputFlags();

  public TrainedModel model(Storage storage) {
    return Registry.model(storage, model);
  }

  public InputFlags input() {
    return input;
  }
}
