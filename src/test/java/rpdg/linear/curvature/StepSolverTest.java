package rpdg.linear.curvature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ElasticNet;

class StepSolverTest {

  /**
   * Both solvers of the prox step meet the optimality conditions of a random quadratic programme.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theProxSolversFindAFixedPointOfTheProx(int seed) {
    Random random = new Random(seed);
    int n = 12;
    double[][] factors =
        Stream.generate(() -> random.doubles(3L * n, -1, 1).toArray())
            .limit(n)
            .toArray(double[][]::new);
    double[] matrix =
        IntStream.range(0, n * n)
            .mapToDouble(at -> Vectors.dot(factors[at / n], factors[at % n]))
            .toArray();
    double[] diagonal = IntStream.range(0, n).mapToDouble(j -> matrix[j * (n + 1)]).toArray();
    BlockMatrix metric = BlockMatrix.dense(matrix, n);
    ElasticNet net = ElasticNet.blank(n, 0);
    Arrays.fill(net.l1(), 3);
    Arrays.fill(net.upper(), 0.2);
    double[] gradient = random.doubles(n, -10, 10).toArray();

    double[] exact = BlockFaces.dense(matrix, gradient.clone()).minimise(net, new double[n], 100);
    double[] rough =
        new ProximalGradient(metric, new DiagonalNorm(diagonal, net), net)
            .solve(new double[n], gradient, 1, 1e-3, 2000);

    double[] slopes = Vectors.plus(gradient, 1, metric.times(exact));
    double[] moved =
        IntStream.range(0, n).mapToDouble(j -> exact[j] - slopes[j] / diagonal[j]).toArray();
    assertThat(net.prox(moved, diagonal)).containsExactly(exact, within(1e-9));
    assertThat(exact).containsAnyOf(0, 0.2);
    assertThat(rough).containsExactly(exact, within(1e-2));
  }
}
