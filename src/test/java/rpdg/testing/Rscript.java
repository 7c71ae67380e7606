package rpdg.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs R, for its data sets and as an independent solver. */
public final class Rscript {
  private Rscript() {}

  /** Runs a script in a folder, with MASS and sandwich loaded. Skips the test where R is absent. */
  public static void run(Path folder, String script) throws IOException {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    assumeTrue(
        Stream.of(path.split(File.pathSeparator))
            .anyMatch(each -> Files.isExecutable(Path.of(each, "Rscript"))),
        "Debian's r-base-core, r-cran-mass, r-cran-sandwich, r-cran-lme4 and r-cran-mgcv are not installed");
    Files.writeString(folder.resolve("script.R"), "library(MASS)\nlibrary(sandwich)\n" + script);
    Process process =
        new ProcessBuilder("Rscript", "--vanilla", "script.R")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
  }
}
