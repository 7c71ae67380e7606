package rpdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ElementaryTest {
  private static double worstUlps(
      DoubleStream points, DoubleUnaryOperator ours, DoubleUnaryOperator exact) {
    return points
        .map(
            x ->
                Math.abs(ours.applyAsDouble(x) - exact.applyAsDouble(x))
                    / Math.ulp(exact.applyAsDouble(x)))
        .max()
        .orElseThrow();
  }

  @Test
  void expIsWithinTwoUlps() {
    DoubleStream points = new Random(1).doubles(200_000, -40, Math.log(708)).map(e -> -Math.exp(e));

    assertThat(worstUlps(points, Elementary::exp, StrictMath::exp)).isLessThanOrEqualTo(2);
    assertThat(Elementary.exp(-0.0)).isEqualTo(1);
    assertThat(Elementary.exp(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(Elementary.exp(Double.NaN)).isNaN();
  }

  @Test
  void log1pIsWithinTwoUlps() {
    DoubleStream points = new Random(2).doubles(200_000, -40, 5).map(Math::exp);

    assertThat(worstUlps(points, Elementary::log1p, StrictMath::log1p)).isLessThanOrEqualTo(2);
    assertThat(Elementary.log1p(0)).isZero();
    assertThat(Elementary.log1p(1)).isEqualTo(StrictMath.log(2));
    assertThat(Elementary.log1p(Double.NaN)).isNaN();
  }
}
