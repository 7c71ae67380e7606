package rpdg.cli.flags;

import picocli.CommandLine.Option;

/** Where the versions of a model are kept. */
public final class RegistryFlags {
  @Option(
      names = "--registry",
      required = true,
      order = 2,
      paramLabel = "DIR",
      description = "The folder of published versions, which retrain creates.")
  private String path = "";

  public String path() {
    return path;
  }
}
