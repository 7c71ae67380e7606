package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.cli.Cli;
import rpdg.testing.RealData;

/**
 * After 2% more rows, a warm start needs at most half the passes of a cold start by full passes,
 * and fewer than a sampled start.
 */
class WarmStartIT {
  @TempDir Path folder;

  @Test
  void randhie() throws IOException {
    compare(
        Files.readAllLines(Path.of("tests-data/randhie.csv")),
        1,
        "--label mdvis --loss poisson --reg-param 0.001");
  }

  @ParameterizedTest
  @CsvSource({"a9a, --reg-param 1e-5", "a9a, --reg-param 1e-4 --elastic-net-param 1"})
  void realData(String name, String options) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(RealData.file(name + ".libsvm.gz")))) {
      compare(new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList(), 0, options);
    }
  }

  private void compare(List<String> file, int headerLines, String options) throws IOException {
    List<String> lines = new ArrayList<>(file);
    Collections.shuffle(lines.subList(headerLines, lines.size()), new Random(1));
    Path old = Files.write(folder.resolve("old"), lines.subList(0, (int) (lines.size() / 1.02)));
    Path grown = Files.write(folder.resolve("grown"), lines);
    passes(old, "earlier", options);
    double cold = passes(grown, "cold", options + " --method pdg");
    double sampled = passes(grown, "sampled", options);
    double warm = passes(grown, "warm", options + " --warm-start " + folder.resolve("earlier"));
    System.out.printf(
        "%s: %.1f passes cold, %.1f sampled, %.1f warm%n", options, cold, sampled, warm);
    assertThat(warm).isLessThanOrEqualTo(cold / 2).isLessThan(sampled);
  }

  private double passes(Path input, String output, String options) throws IOException {
    Cli.run("train", "--input", input, "--output", folder.resolve(output), options).succeeded();
    return Cli.summary(folder.resolve(output)).get("passes").asDouble();
  }
}
