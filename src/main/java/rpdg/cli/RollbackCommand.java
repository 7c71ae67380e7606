package rpdg.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rpdg.cli.flags.Checks;
import rpdg.cli.flags.RegistryFlags;
import rpdg.job.input.SparkHandle;
import rpdg.job.store.Registry;
import rpdg.job.store.Version;

@Command(
    name = "rollback",
    description = "Makes another of a registry's versions current.",
    footer = {
      "  rpdg rollback --registry models/churn",
      "  rpdg rollback --registry models/churn --to 12"
    })
final class RollbackCommand extends SparkCommand {
  @Mixin private final RegistryFlags place = new RegistryFlags();

  @Option(
      names = "--to",
      order = 3,
      paramLabel = "N",
      description = "The version (the one that the current version replaced).")
  private @Nullable Integer number;

  @Override
  void check() {
    if (number != null) {
      Checks.require(number >= 1, "--to", "1 or more", number);
    }
  }

  @Override
  int run(SparkHandle spark, Console console) {
    Version version = Registry.open(spark.storage(), place.path()).rollBack(number);
    console
        .out()
        .println("Version %s, of %s, is current.".formatted(version.number(), version.time()));
    return DONE;
  }
}
