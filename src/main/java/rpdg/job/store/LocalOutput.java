package rpdg.job.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;

/** Opens models through the JDK's file systems, for a program that has neither Spark nor Hadoop. */
public final class LocalOutput {

  private LocalOutput() {}

  /** The model of an output, or the current one of a registry. */
  public static TrainedModel open(Path given, ScoringFile.Unlisted unlisted) {
    Path file = folder(given).resolve(ScoringFile.NAME);
    if (!Files.exists(file)) {
      throw ScoringFile.noOutput(given.toString(), Files.exists(given));
    }
    return ScoringFile.read(
        Json.read(() -> Files.newInputStream(file), file.toString(), ScoringFile.FORMAT_VERSION),
        unlisted);
  }

  private static Path folder(Path given) {
    if (!text(given.resolve(OutputFolder.MARKER)).equals(RegistryFolders.KIND)) {
      return given;
    }
    String current = text(given.resolve(RegistryFolders.POINTER));
    if (!RegistryFolders.VERSION.matcher(current).matches()) {
      throw new BadInputException("The registry " + given + " has no published model yet.");
    }
    return given.resolve(current);
  }

  /** Empty if there is no such file. */
  private static String text(Path file) {
    try {
      return Files.exists(file) ? Files.readString(file).strip() : "";
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ": " + e.getMessage(), e);
    }
  }
}
