package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import rpdg.cli.Cli;

/** A folder of generated rows that gains a file each night, and the fit that the suite runs. */
final class Nights {
  static final String FIT = "--reg-param 0.001 --elastic-net-param 0.5 --tol 1e-10 --partitions 16";

  private Nights() {}

  /** Writes a night's rows. Those of another {@code draw} have other labels in as many bytes. */
  static void write(Path folder, int night, int draw) throws IOException {
    write(folder, night, draw, 300);
  }

  static void write(Path folder, int night, int draw, int rows) throws IOException {
    Random features = new Random(night);
    Random labels = new Random(1000L * draw + night + 100);
    List<String> lines = new ArrayList<>(List.of("label,x,z,shop"));
    for (int i = 0; i < rows; i++) {
      double x = features.nextGaussian();
      double z = x + features.nextGaussian();
      int shop = features.nextInt(4 + night);
      boolean positive = labels.nextDouble() < 1 / (1 + Math.exp(z - 3 * x - shop % 3));
      lines.add(String.format(Locale.ROOT, "%d,%.3f,%.3f,s%d", positive ? 1 : 0, x, z, shop));
    }
    Files.write(Files.createDirectories(folder).resolve("night-" + night + ".csv"), lines);
  }

  static List<String> command(String name, Object input, Object... more) {
    return Stream.of(Stream.of(name, "--input", input), Stream.of(FIT.split(" ")), Stream.of(more))
        .flatMap(words -> words.map(Object::toString))
        .toList();
  }

  /**
   * Asserts that the text of a coefficients.csv has another output's model. With a gap of 1e-10 and
   * a curvature of at least 5e-4, each is within 7e-4 of the optimum, in standardised units.
   */
  static void assertSameModel(String coefficients, Path expected) throws IOException {
    Path copy = Files.createTempDirectory(expected.getParent(), "copy");
    Files.writeString(copy.resolve("coefficients.csv"), coefficients);
    Map<String, Double> found = Cli.coefficients(copy);
    Map<String, Double> wanted = Cli.coefficients(expected);
    assertThat(found.keySet()).isEqualTo(wanted.keySet());
    wanted.forEach(
        (name, value) -> assertThat(found.get(name)).as(name).isCloseTo(value, within(2e-3)));
  }

  /** Runs a command in this JVM, in local mode. */
  static Cli runLocally(List<String> command) {
    return Cli.run(command.toArray()).succeeded();
  }
}
