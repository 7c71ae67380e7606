package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.apache.commons.io.FileUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The --auto of release 1 did not search, and its folds were always drawn at random. */
class AutoResumeTest {
  @TempDir Path folder;

  private Cli train(Object input, String flags) {
    return Cli.run(
        "train",
        "--input",
        input,
        flags,
        "--checkpoint",
        folder.resolve("state"),
        "--overwrite --output",
        folder.resolve("out"));
  }

  /** A run that was killed in its first fit has no checkpoints of folds. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRunOfReleaseOneEndsWithItsOwnTerms(boolean withFolds) throws IOException {
    FileUtils.copyDirectory(
        new File("tests-data/format-2/auto-run"),
        folder.resolve("state").toFile(),
        file -> withFolds || file.isFile());
    Path input = Path.of("tests-data/format-2/auto-run.csv");

    Cli run = train(input, "--label y --auto").succeeded();

    assertThat(run.err())
        .contains("Chose the term s(x)", "choices of release 1")
        .containsOnlyOnce("another release");
    JsonNode summary = Cli.summary(folder.resolve("out"));
    assertThat(summary.get("formula").asText()).isEqualTo("y ~ x");
    SimpleRegression line = new SimpleRegression();
    SummaryStatistics labels = new SummaryStatistics();
    for (var row : Cli.table(input)) {
      line.addData(Double.parseDouble(row.get("x")), Double.parseDouble(row.get("y")));
      labels.addValue(Double.parseDouble(row.get("y")));
    }
    double ridge = summary.get("regParam").asDouble() / Math.sqrt(labels.getPopulationVariance());
    assertThat(Cli.coefficients(folder.resolve("out")).get("x"))
        .isCloseTo(line.getSlope() / (1 + ridge), withinPercentage(0.01));
  }

  @Test
  void foldsThatWereDrawnAtRandomStaySo() throws IOException {
    Random random = new Random(3);
    StringBuilder text = new StringBuilder("year,x,y\n");
    double drift = 0;
    for (int row = 0; row < 200; row++) {
      drift = 0.95 * drift + random.nextGaussian();
      double x = random.nextGaussian();
      text.append((1800 + row / 2) + "," + x + "," + (5 * x + drift) + "\n");
    }
    Path input = Files.writeString(folder.resolve("drift.csv"), text);
    String flags = "--label y --loss squared --folds 2 --reg-param 0.1";
    train(input, flags).succeeded();

    assertThat(train(input, flags + " --auto").succeeded().err())
        .containsOnlyOnce("Chose --time-column year")
        .contains("Resuming")
        .doesNotContain("forward in time");
  }

  /** Release 1 followed the same doubt with other advice. */
  @Test
  void aDoubtThatWasAcceptedHoldsNothingBackInOtherWords() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("x,y\n");
    for (int row = 0; row < 100; row++) {
      text.append(random.nextGaussian() + "," + random.nextGaussian() + "\n");
    }
    Path input = Files.writeString(folder.resolve("noise.csv"), text);
    Path registry = folder.resolve("registry");
    String flags = "--label y --loss squared --folds 2 --reg-param 0.1 --input";
    Cli.run("retrain", flags, input, "--registry", registry, "--skip-comparison").succeeded();
    File figures =
        FileUtils.listFiles(registry.toFile(), new String[] {"json"}, true).stream()
            .filter(file -> file.getName().equals("figures.json"))
            .findAny()
            .orElseThrow();
    String stored = Files.readString(figures.toPath());
    assertThat(stored).contains("need a curve");
    Files.writeString(figures.toPath(), stored.replace("need a curve", "need --spline"));

    Cli.run("retrain", flags, input, "--registry", registry).succeeded();
  }
}
