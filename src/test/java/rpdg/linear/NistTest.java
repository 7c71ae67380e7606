package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** NIST's certified linear regressions, from Debian's gretl-data, at the default tolerance. */
class NistTest {
  private static final Path FOLDER = Path.of("/usr/share/gretl/data/nist");
  private static final int HEADER_LINES = 60;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Norris",
        "Pontius",
        "NoInt1",
        "NoInt2",
        "Filip",
        "Longley",
        "Wampler1",
        "Wampler2",
        "Wampler3",
        "Wampler4",
        "Wampler5"
      })
  void hasTheDigitsOfAQrSolveLessTwo(String name) throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "Debian's gretl-data is not installed");
    List<String[]> lines =
        Files.readAllLines(FOLDER.resolve(name + ".dat")).stream()
            .map(line -> line.trim().split("\\s+", -1))
            .toList();
    double[] certified =
        lines.stream()
            .filter(words -> words[0].matches("B\\d+"))
            .mapToDouble(words -> Double.parseDouble(words[1]))
            .toArray();
    List<double[]> table =
        lines.stream()
            .skip(HEADER_LINES)
            .filter(words -> words.length > 1)
            .map(words -> Arrays.stream(words).mapToDouble(Double::parseDouble).toArray())
            .toList();
    int first = name.startsWith("NoInt") ? 0 : 1;
    double[][] design = new double[table.size()][certified.length];
    for (int i = 0; i < design.length; i++) {
      double[] row = table.get(i);
      Arrays.setAll(
          design[i],
          j -> j < first ? 1 : row.length > 2 ? row[j] : Math.pow(row[1], j + 1 - first));
    }
    double[] y = table.stream().mapToDouble(row -> row[0]).toArray();
    double[] byQr =
        new QRDecomposition(MatrixUtils.createRealMatrix(design))
            .getSolver()
            .solve(new ArrayRealVector(y))
            .toArray();

    double[][] x =
        Arrays.stream(design)
            .map(row -> Arrays.copyOfRange(row, first, row.length))
            .toArray(double[][]::new);
    PenaltySpec none = PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.SAMPLE);
    ModelSpec spec = new ModelSpec(Family.of(new Squared()), first == 1, none, Bounds.NONE, null);
    LinearFit fit =
        Rows.of(x, y)
            .inMemory(2, Labels.REAL, first == 1)
            .trainer()
            .fit(spec, Specs.rpdg(SolverOptions.SMOOTH_TOLERANCE), Monitor.NONE);
    double[] ours = new double[certified.length];
    Arrays.setAll(
        ours,
        j -> j < first ? fit.coefficients().intercepts()[0] : fit.coefficients().get(0, j - first));

    assertThat(fit.outcome().stopReason()).isIn(StopReason.GAP, StopReason.EXACT_FIT);
    assertThat(digits(ours, certified)).isGreaterThanOrEqualTo(digits(byQr, certified) - 2);
  }

  /** The correct digits of the worst coefficient. NIST certifies 15. */
  private static double digits(double[] found, double[] certified) {
    return IntStream.range(0, found.length)
        .mapToDouble(j -> -Math.log10(Math.max(1e-15, Math.abs(found[j] / certified[j] - 1))))
        .min()
        .orElseThrow();
  }
}
