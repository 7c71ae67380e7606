package rpdg.linear.entity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class ExtrapolationTest {
  private final Extrapolation extrapolation = new Extrapolation();

  private double next(double z, DoubleUnaryOperator step) {
    return z
        + extrapolation
            .step(new double[] {z}, new double[] {step.applyAsDouble(z)}, same -> same)[0];
  }

  @Test
  void aLinearIterationEndsInTwoSteps() {
    DoubleUnaryOperator step = z -> (3 - z) / 100;
    assertThat(next(next(0, step), step)).isCloseTo(3, within(1e-9));
  }

  /** Such are the steps of a variance whose likelihood has a shoulder on its way to 0. */
  @Test
  void stepsThatSlowDownAndNeverCancelAreFollowedOnwards() {
    double z = -1;
    for (int round = 0; round < 20 && z < 10; round++) {
      double before = z;
      z = next(z, at -> 0.01 + at * at / 10);
      assertThat(z).isGreaterThan(before);
    }
    assertThat(z).isGreaterThan(10);
  }
}
