package rpdg.linear.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.paper.Smoothness;
import rpdg.testing.MemoryData;

class SpectralNormsTest {
  private static final int COUNT = 40;

  @ParameterizedTest
  @CsvSource({
    "5, 1, true, 1.02",
    "5, 1, false, 1.02",
    "150, 0.1, true, 1.15",
    "150, 1, true, 1.15",
    "3000, 0.03, true, 10",
    "3000, 0.03, false, 4",
    "1100, 1, false, 4"
  })
  void boundsHoldAndAreNear(int width, double density, boolean intercept, double slack) {
    UnevenRows rows = UnevenRows.of(COUNT, width, density, Labels.REAL);
    MemoryData data = rows.data();
    PenaltySpec none = PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE);
    ModelSpec model = new ModelSpec(Family.of(new Squared()), intercept, none, Bounds.NONE, null);
    LinearSum sum =
        new LinearSum(new Coordinates(data.table(), model), data, UnevenRows.PARTITIONS);
    int[] columns = data.table().columns();
    double[] scales = new Random(1).doubles(columns.length + 1, 0.5, 2).toArray();
    scales[0] = intercept ? 1 : 0;
    assertThat(scales.length > SpectralNorms.MOST_EXACT).isEqualTo(width > 1000);

    double total = Arrays.stream(rows.weights()).sum();
    double[][] scaled = new double[COUNT][scales.length];
    for (int j = 0; j < scales.length; j++) {
      double mean = 0;
      for (int r = 0; intercept && j > 0 && r < COUNT; r++) {
        mean += rows.weights()[r] * rows.features()[r][columns[j - 1]] / total;
      }
      for (int r = 0; r < COUNT; r++) {
        double entry = j == 0 ? 1 : rows.features()[r][columns[j - 1]] - mean;
        scaled[r][j] = entry * scales[j] * Math.sqrt(rows.weights()[r] / total);
      }
    }

    Smoothness found = SpectralNorms.of(sum, scales);
    int each = COUNT / UnevenRows.PARTITIONS;
    for (int i = 0; i < UnevenRows.PARTITIONS; i++) {
      double exact = squaredNorm(Arrays.copyOfRange(scaled, i * each, (i + 1) * each));
      assertThat(found.components()[i]).isBetween(exact, slack * exact);
    }
    assertThat(found.whole()).isBetween(squaredNorm(scaled), found.total());
    assertThat(sum.work().passes()).isBetween(1.0, SpectralNorms.passes(scales.length) + 1e-9);
  }

  private static double squaredNorm(double[][] rows) {
    return Math.pow(
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(rows)).getNorm(), 2);
  }
}
