package rpdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CholeskyTest {
  /** More than two panels, and no multiple of a tile. */
  private static final int ORDER = 150;

  private final Random random = new Random(1);
  private final boolean[] face = new boolean[ORDER];

  private double[] gramOf(int rows) {
    double[] gram = new double[ORDER * ORDER];
    for (int r = 0; r < rows; r++) {
      double[] row = random.doubles(ORDER, -1, 1).toArray();
      Arrays.setAll(gram, at -> gram[at] + row[at / ORDER] * row[at % ORDER]);
    }
    return gram;
  }

  private double[] timesOnFace(double[] matrix, double[] x) {
    double[] product = new double[ORDER];
    for (int at = 0; at < matrix.length; at++) {
      product[at / ORDER] += face[at / ORDER] && face[at % ORDER] ? matrix[at] * x[at % ORDER] : 0;
    }
    return product;
  }

  private void assertSolves(Cholesky factor, double[] matrix) {
    double[] right = timesOnFace(matrix, random.doubles(ORDER, -1, 1).toArray());
    double[] solution = factor.solve(right);
    assertThat(timesOnFace(matrix, solution)).containsExactly(right, within(1e-8));
  }

  @Test
  void followsAFaceThatGainsAndLosesVariables() {
    double[] matrix = gramOf(2 * ORDER);
    Cholesky factor = new Cholesky(matrix, ORDER);
    Arrays.fill(face, true);
    for (int round = 0; round < 30; round++) {
      factor.select(face, false);
      assertSolves(factor, matrix);
      random.ints(5, 0, ORDER).forEach(j -> face[j] = !face[j]);
    }
  }

  @Test
  void solvesAConsistentSingularSystem() {
    double[] matrix = gramOf(ORDER / 2);
    Cholesky factor = new Cholesky(matrix, ORDER);
    Arrays.fill(face, true);
    factor.select(face, true);
    assertSolves(factor, matrix);
  }
}
