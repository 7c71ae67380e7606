package rpdg.release;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that was written for a release still compiles, and passes its own checks. */
class ReleasedClientTest {
  @ParameterizedTest
  @ValueSource(strings = {"1.0.0", "1.1.0", "2.0.0"})
  void theProgramRuns(String release, @TempDir Path folder) throws Throwable {
    Path client = Path.of("tests-data/examples", release, "Client.java");
    Javac.run(client, "Client", Files.readString(client), folder.resolve("out").toString());
  }
}
