package rpdg.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import rpdg.cli.flags.RegistryFlags;
import rpdg.job.input.SparkHandle;
import rpdg.job.store.LogEntry;
import rpdg.job.store.Registry;
import rpdg.job.store.Version;

@Command(
    name = "versions",
    description = "Lists a registry's versions. A star marks the current one.",
    footer = "  rpdg versions --registry models/churn")
final class VersionsCommand extends SparkCommand {
  @Mixin private final RegistryFlags place = new RegistryFlags();

  @Override
  int run(SparkHandle spark, Console console) {
    LogEntry latest = Registry.open(spark.storage(), place.path()).latest();
    int width = latest.versions().stream().mapToInt(v -> v.runId().length()).max().orElse(0);
    String row = "%s %7s  %-20s  %-" + Math.max(3, width) + "s  %s";
    console.out().println(row.formatted(" ", "Version", "Published", "Run", "Result"));
    for (Version version : latest.versions()) {
      String star = version.number() == latest.current() ? "*" : " ";
      console
          .out()
          .println(
              row.formatted(
                  star, version.number(), version.time(), version.runId(), version.note()));
    }
    return DONE;
  }
}
