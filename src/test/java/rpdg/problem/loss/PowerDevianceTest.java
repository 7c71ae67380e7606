package rpdg.problem.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.testing.Families;

/** The losses outside {@link LossContractTest}: those with a domain, and those not convex. */
class PowerDevianceTest {
  private static final double[] LABELS = {0, 0.25, 2, 40};
  private static final double[] MARGINS =
      new Random(1).doubles(60, -3, 1.5).map(Math::exp).toArray();

  static Stream<Loss> losses() {
    return Families.all()
        .flatMap(r -> r.loss().family().loss().stream())
        .filter(PowerDeviance.class::isInstance)
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("losses")
  void hasTheDerivativesOfItsValueAndIsConvexOnlyIfItSaysSo(Loss loss) {
    boolean convex = true;
    for (double label : labels(loss)) {
      for (double margin : MARGINS) {
        double slope = loss.slope(margin, label);
        double second = loss.secondDerivative(margin, label);
        assertThat(derivative(z -> loss.value(z, label), margin))
            .isCloseTo(slope, near(slope, 1e-6));
        assertThat(derivative(z -> loss.slope(z, label), margin))
            .isCloseTo(second, near(second, 1e-6));
        convex &= second >= 0;
      }
      assertThat(loss.value(-1e-9, label) == Double.POSITIVE_INFINITY)
          .isEqualTo(loss.positiveMargins());
    }
    assertThat(loss.convex()).isEqualTo(convex);
  }

  @ParameterizedTest
  @MethodSource("losses")
  void keepsHalfItsCurvatureOverHalfItsRange(Loss loss) {
    for (double label : labels(loss)) {
      for (double margin : MARGINS) {
        double move = loss.curvatureRange(margin, label) / 2;
        double least =
            Math.min(loss.curvature(margin - move, label), loss.curvature(margin + move, label));
        assertThat(least).isGreaterThanOrEqualTo(0.499999 * loss.curvature(margin, label));
      }
    }
  }

  static Stream<Loss> convexLosses() {
    return losses().filter(Loss::convex);
  }

  @ParameterizedTest
  @MethodSource("convexLosses")
  void theConjugateIsTheSupremum(Loss loss) {
    for (double label : labels(loss)) {
      for (double margin : MARGINS) {
        double slope = loss.slope(margin, label);
        double tight = slope * margin - loss.value(margin, label);
        double shrunk =
            Arrays.stream(MARGINS)
                .map(z -> 0.3 * slope * z - loss.value(z, label))
                .max()
                .orElseThrow();
        assertThat(loss.conjugate(slope, label)).isCloseTo(tight, near(tight, 1e-9));
        assertThat(loss.conjugate(0.3 * slope, label)).isFinite().isGreaterThan(shrunk - 1e-9);
      }
    }
  }

  private static double[] labels(Loss loss) {
    return Arrays.stream(LABELS).filter(loss.labels()::accepts).toArray();
  }

  private static double derivative(DoubleUnaryOperator f, double at) {
    double step = 1e-5 * at;
    return (f.applyAsDouble(at + step) - f.applyAsDouble(at - step)) / (2 * step);
  }

  private static Offset<Double> near(double size, double relative) {
    return within(relative * (1 + Math.abs(size)));
  }
}
