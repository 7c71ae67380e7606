package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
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
import rpdg.data.inference.Likelihood;
import rpdg.linear.inference.Analyst;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.Estimates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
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
  void hasTheDigitsOfAQrSolveLessTwoAndSixOfItsErrors(String name) throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "Debian's gretl-data is not installed");
    List<String[]> lines =
        Files.readAllLines(FOLDER.resolve(name + ".dat")).stream()
            .map(line -> line.trim().split("\\s+", -1))
            .toList();
    double[] certified = parameters(lines, 1);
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
    MemoryData data = Rows.of(x, y).inMemory(2, Labels.REAL, first == 1);
    LinearFit fit =
        data.trainer().fit(spec, Specs.rpdg(SolverOptions.SMOOTH_TOLERANCE), Monitor.NONE);
    double[] ours = new double[certified.length];
    Arrays.setAll(
        ours,
        j -> j < first ? fit.coefficients().intercepts()[0] : fit.coefficients().get(0, j - first));

    assertThat(fit.outcome().stopReason()).isIn(StopReason.GAP, StopReason.EXACT_FIT);
    assertThat(digits(ours, certified)).isGreaterThanOrEqualTo(digits(byQr, certified) - 2);
    if (fit.outcome().stopReason() == StopReason.GAP) {
      assertThat(digits(errors(data, spec, fit), parameters(lines, 2))).isGreaterThanOrEqualTo(6);
    }
  }

  /** A column of the certified table: 1 for the coefficients, 2 for their standard errors. */
  private static double[] parameters(List<String[]> lines, int column) {
    return lines.stream()
        .filter(words -> words[0].matches("B\\d+"))
        .mapToDouble(words -> Double.parseDouble(words[column]))
        .toArray();
  }

  /** That of the intercept comes first, if there is one. */
  private static double[] errors(MemoryData data, ModelSpec spec, LinearFit fit) {
    Analyst analyst =
        new Analyst(
            data.table(),
            sweep -> data.sum(sweep, new int[] {0, 1}),
            unused -> fail("no clusters"));
    Estimates found =
        analyst.analyse(
            spec,
            Bounds.NONE,
            Likelihood.LEAST_SQUARES,
            ErrorKind.MODEL,
            fit.coefficients(),
            false);
    int width = fit.coefficients().width();
    return IntStream.range(spec.intercept() ? -1 : 0, width)
        .map(j -> j < 0 ? width : j)
        .mapToDouble(j -> Math.sqrt(found.covariance(j, j)))
        .toArray();
  }

  /** The correct digits of the worst coefficient. NIST certifies 15. */
  private static double digits(double[] found, double[] certified) {
    return IntStream.range(0, found.length)
        .mapToDouble(j -> -Math.log10(Math.max(1e-15, Math.abs(found[j] / certified[j] - 1))))
        .min()
        .orElseThrow();
  }
}
