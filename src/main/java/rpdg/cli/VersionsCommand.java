package rpdg.cli;

import picocli.CommandLine.Command;
import rpdg.job.store.LogEntry;
import rpdg.job.store.Registry;
import rpdg.job.store.Version;
import rpdg.option.CommandEntries;
import rpdg.option.Host;
import rpdg.option.Options;

@Command(
    name = "versions",
    description = "Lists a registry's versions. A star marks the current one.",
    footer = "  rpdg versions --registry models/churn")
final class VersionsCommand extends SparkCommand {
  VersionsCommand() {
    super(Host.VERSIONS);
  }

  @Override
  Errand prepare(Options options) {
    String place = options.get(CommandEntries.REGISTRY);
    return (spark, console) -> list(Registry.open(spark.storage(), place).latest(), console);
  }

  private static int list(LogEntry latest, Console console) {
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
