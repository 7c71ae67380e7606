package rpdg.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The public data sets in the folder that the setting {@code rpdg.data} names. */
public final class RealData {
  private RealData() {}

  /** Returns a file of that folder, or skips the test when no folder is set. */
  public static Path file(String name) {
    String folder = System.getProperty("rpdg.data", "");
    assumeTrue(!folder.isBlank(), "set -Drpdg.data=FOLDER to run the real-data tests");
    return Path.of(folder, name).toAbsolutePath();
  }
}
