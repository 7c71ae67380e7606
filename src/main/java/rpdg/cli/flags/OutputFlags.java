package rpdg.cli.flags;

import picocli.CommandLine.Option;
import rpdg.job.store.OutputFolder;
import rpdg.spark.storage.Storage;

/** Where a command writes. */
public final class OutputFlags {
  @Option(
      names = "--output",
      required = true,
      order = 2,
      paramLabel = "DIR",
      description = "The folder to write. It appears whole or not at all.")
  private String path = "";

  @Option(
      names = "--overwrite",
      order = 3,
      description = "Replace an output of this command, once the new one is complete.")
  private boolean overwrite;

  /** Checks that the folder can be written, and that replacing it would not remove the input. */
  public OutputFolder claim(Storage storage, String command, String input) {
    OutputFolder folder = OutputFolder.claim(storage, path, command, overwrite);
    folder.requireOutside(input);
    return folder;
  }
}
