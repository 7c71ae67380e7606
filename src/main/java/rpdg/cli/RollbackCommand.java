package rpdg.cli;

import picocli.CommandLine.Command;
import rpdg.job.store.Registry;
import rpdg.job.store.Version;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.Options;

@Command(
    name = "rollback",
    description = "Makes another of a registry's versions current.",
    footer = {
      "  rpdg rollback --registry models/churn",
      "  rpdg rollback --registry models/churn --to 12"
    })
final class RollbackCommand extends SparkCommand {
  RollbackCommand() {
    super(Host.ROLLBACK);
  }

  @Override
  Errand prepare(Options options) {
    String place = options.get(CommandEntries.REGISTRY);
    return (spark, console) -> {
      Version version =
          Registry.open(spark.storage(), place).rollBack(options.given(CommandEntries.TO));
      console
          .out()
          .println("Version %s, of %s, is current.".formatted(version.number(), version.time()));
      return DONE;
    };
  }
}
