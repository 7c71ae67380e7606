package rpdg.ml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Models that MLlib cannot fit, against the optima that reference.py found by other solvers. */
class ReferenceTest {
  private static final int WIDTH = 5;

  @ParameterizedTest(name = "{1} against {0}")
  @CsvFileSource(resources = "reference.csv", numLinesToSkip = 1)
  void findsTheIndependentOptimum(
      String solver, String loss, String label, double optimum, String coefficients)
      throws IOException {
    Dataset<Row> data = sample(label).frame();
    double[] expected =
        Arrays.stream(coefficients.split(" ")).mapToDouble(Double::parseDouble).toArray();
    RpdgEstimator<?, ?> estimator = Fits.estimator(loss).setWeightCol("weight");
    if (solver.equals("slsqp")) {
      setEveryOption(estimator, expected.length / WIDTH);
    } else if (loss.equals("quantile")) {
      estimator.setStandardization(false).setRegParam(0.05).setElasticNetParam(1);
    } else {
      estimator.setStandardization(false).setRegParam(0.1);
    }

    FitSummary summary = FitSummary.of(Fits.converged(estimator.fit(data)));

    assertThat(summary.objective())
        .isBetween(optimum - 1e-10, optimum * (1 + Fits.tolerance(loss)));
    assertThat(summary.gap().orElseThrow())
        .isGreaterThanOrEqualTo(summary.objective() - optimum - 1e-10);
    Model<?> tight = estimator.setTol(Fits.kinked(loss) ? 1e-7 : 1e-11).fit(data);
    double[] slopes = Fits.slopes(tight);
    if (loss.equals("multinomial")) {
      // Feature 2 has no penalty, so only its differences between the classes are determined.
      double shift = expected[2] - slopes[2];
      Arrays.setAll(slopes, i -> slopes[i] + (i % WIDTH == 2 ? shift : 0));
    }
    assertThat(slopes).containsExactly(expected, within(Fits.kinked(loss) ? 2e-3 : 1e-4));
    for (int j = 0; j < expected.length; j++) {
      if (expected[j] == 0 || expected[j] == 0.4 || expected[j] == -0.2) {
        assertThat(slopes[j]).as("an exact zero or bound").isCloseTo(expected[j], within(0.0));
      }
    }
  }

  private static void setEveryOption(RpdgEstimator<?, ?> estimator, int outputs) {
    double[] prior = new double[outputs * WIDTH];
    Arrays.setAll(prior, i -> new double[] {0.2, 0, 0, 0.1, 0}[i / outputs]);
    estimator
        .setRegParam(0.05)
        .setElasticNetParam(0.6)
        .setPenaltyFactors(new double[] {1, 0.5, 0, 2, 6})
        .setLowerBound(-1)
        .setLowerBounds(new int[] {1}, new double[] {-0.2})
        .setUpperBound(2)
        .setUpperBounds(new int[] {0}, new double[] {0.4})
        .setOffsetCol("offset")
        .setInitialCoefficients(Matrices.dense(outputs, WIDTH, prior))
        .setShrinkToInitialModel(true);
    if (estimator instanceof RpdgLinearRegression regression) {
      regression.setSolver("l-bfgs");
    }
  }

  private static Sample sample(String label) throws IOException {
    try (InputStream in = ReferenceTest.class.getResourceAsStream("sample.csv")) {
      List<String[]> lines =
          new String(in.readAllBytes(), UTF_8).lines().map(line -> line.split(",")).toList();
      double[][] cells =
          lines.stream()
              .skip(1)
              .map(line -> Arrays.stream(line).mapToDouble(Double::parseDouble).toArray())
              .toArray(double[][]::new);
      Sample table = Sample.of(cells, new double[cells.length]);
      return new Sample(
          Arrays.stream(cells).map(row -> Arrays.copyOf(row, WIDTH)).toArray(double[][]::new),
          table.column(List.of(lines.get(0)).indexOf(label)),
          table.column(WIDTH),
          table.column(WIDTH + 1));
    }
  }
}
