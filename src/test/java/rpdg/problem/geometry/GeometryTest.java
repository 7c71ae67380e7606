package rpdg.problem.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;

/** One suite over every geometry: what the paper assumes of X, h, omega and the norm. */
class GeometryTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[][] METRIC = {{4, 1, 0}, {1, 3, -1}, {0, -1, 0.5}};
  private static final Geometry BOX =
      Geometry.box(new double[] {-1, 0, 0.5}, new double[] {1, 2, 0.7}, new double[] {1, 0.3, 0});
  private static final Geometry BALL = Geometry.ball(new double[] {1, 0, -1}, 1.5);

  private final Random random = new Random(1);

  static Stream<Named<Geometry>> geometries() {
    return Stream.of(
        Named.of("space", Geometry.space(3)),
        Named.of("box", BOX),
        Named.of("ball", BALL),
        Named.of("simplex", Geometry.simplex()),
        Named.of("entropy", Geometry.entropicSimplex()),
        Named.of("space in a metric", Geometry.space(3).inMetric(METRIC)),
        Named.of("box in a metric", BOX.inMetric(METRIC)),
        Named.of("ball in a metric", BALL.inMetric(METRIC)),
        Named.of("simplex in a metric", Geometry.simplex().inMetric(METRIC)));
  }

  private double[] slope() {
    return random.doubles(3, -3, 3).toArray();
  }

  private double[] point(Geometry geometry) {
    return geometry.minimise(slope(), 1);
  }

  @ParameterizedTest
  @MethodSource("geometries")
  void noMoveWithinXImprovesOnTheProx(Geometry geometry) {
    for (int trial = 0; trial < 200; trial++) {
      double[] slope = slope();
      double weight = Math.exp(random.nextDouble(-1, 3));
      double[] x = geometry.minimise(slope, weight);
      assertThat(geometry.contains(x)).isTrue();
      double[] pull = Vectors.plus(slope, weight, geometry.omegaGradient(x));
      double[] other = point(geometry);
      double gain =
          Vectors.dot(pull, Vectors.plus(other, -1, x)) + geometry.h(other) - geometry.h(x);
      assertThat(gain).isGreaterThan(-1e-10);
    }
  }

  @ParameterizedTest
  @MethodSource("geometries")
  void theProxFunctionLiesBetweenHalfTheSquaredNormAndTheReach(Geometry geometry) {
    for (int trial = 0; trial < 200; trial++) {
      double[] from = point(geometry);
      double[] to = geometry.minimise(slope(), trial % 2 == 0 ? 1 : 0.01);
      double[] step = Vectors.plus(to, -1, from);
      double norm = geometry.norm(step);
      assertThat(geometry.distance(from, to))
          .isBetween(norm * norm / 2 * (1 - 1e-12) - 1e-12, geometry.reach(from) + 1e-12);
      double[] gradient = slope();
      assertThat(Vectors.dot(gradient, step))
          .isLessThanOrEqualTo(geometry.dualNorm(gradient) * norm + 1e-12);
    }
  }

  @Test
  void proxesMatchWorkedExamples() {
    assertThat(BOX.minimise(new double[] {0.9, -1.3, -9}, 2)).containsExactly(0, 0.5, 0.7);
    assertThat(BALL.minimise(new double[] {-8, -8, 2}, 2))
        .containsExactly(new double[] {1.9, 1.2, -1}, within(1e-15));
    assertThat(BALL.minimise(new double[] {-3, -4, 0}, 1e-300))
        .containsExactly(new double[] {1.9, 1.2, -1}, within(1e-15));
    assertThat(Geometry.simplex().minimise(new double[] {-1, -0.5, 3}, 1))
        .containsExactly(0.75, 0.25, 0);
    assertThat(Geometry.entropicSimplex().minimise(new double[] {0, -2 * Math.log(3), 1e300}, 2))
        .containsExactly(new double[] {0.25, 0.75, 0}, within(1e-15));
  }

  @Test
  void anImpossibleSetOrMetricIsRefused() {
    double[] infinite = {0, INFINITY};
    assertThatThrownBy(() -> Geometry.box(infinite, infinite)).hasMessageContaining("Coordinate 1");
    assertThatThrownBy(() -> Geometry.ball(new double[1], -1))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Geometry.space(2).inMetric(new double[][] {{1, 2}, {2, 1}}))
        .hasMessageContaining("positive definite");
    assertThatThrownBy(() -> Geometry.entropicSimplex().inMetric(METRIC))
        .isInstanceOf(BadInputException.class);
  }
}
