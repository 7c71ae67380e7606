package rpdg.problem.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each loss is the function that its name promises. */
class LossValuesTest {
  static Stream<Arguments> closedForms() {
    double log4 = Math.log(4);
    return Stream.of(
        arguments(new Logistic(), Math.log(3), 1, Math.log(4.0 / 3)),
        arguments(new Logistic(), Math.log(3), 0, log4),
        arguments(new Logistic(), 50, 1, Math.exp(-50)),
        arguments(new Squared(), 5, 2, 4.5),
        arguments(new SquaredHinge(), 0.5, 0, 2.25),
        arguments(Tweedie.POISSON, log4, 9, 9 * Math.log(9.0 / 4) - 9 + 4),
        arguments(Tweedie.POISSON, log4, 0, 4),
        arguments(Tweedie.GAMMA, log4, 9, Math.log(4.0 / 9) + 9.0 / 4 - 1),
        // At power 1.5, half the deviance is 2 (sqrt(y) - sqrt(mean))^2 / sqrt(mean).
        arguments(new Tweedie(1.5), log4, 9, 1),
        arguments(new Tweedie(1.5), log4, 0, 4));
  }

  @ParameterizedTest
  @MethodSource("closedForms")
  void matchesItsClosedForm(Loss loss, double margin, double label, double expected) {
    assertThat(loss.value(margin, label)).isCloseTo(expected, withinPercentage(1e-11));
  }

  @Test
  void theUnsmoothedLossesAreHingeAndPinball() {
    assertThat(new Hinge().exactValue(0.25, 1)).isEqualTo(0.75);
    assertThat(new Hinge().exactValue(0.25, 0)).isEqualTo(1.25);
    assertThat(new Hinge().exactValue(2, 1)).isCloseTo(0, within(0.0));
    assertThat(new Quantile(0.75).exactValue(1, 5)).isEqualTo(3);
    assertThat(new Quantile(0.75).exactValue(5, 1)).isEqualTo(1);
  }

  static Stream<Kinked> kinked() {
    return Stream.of(new Hinge(), new Quantile(0.1), new Quantile(0.5));
  }

  @ParameterizedTest
  @MethodSource("kinked")
  void smoothingLowersTheLossByAtMostHalfItsWidth(Kinked loss) {
    Random random = new Random(2);
    for (int i = 0; i < 500; i++) {
      double width = Math.pow(10, -random.nextInt(6));
      double label = random.nextInt(2);
      double margin = 2 * random.nextGaussian();
      double exact = loss.exactValue(margin, label);
      assertThat(loss.withWidth(width).value(margin, label))
          .isBetween(exact - width / 2 - 1e-14, exact);
      double slope = margin > loss.kink(label) ? loss.greatestSlope(label) : loss.leastSlope(label);
      assertThat(exact + slope * loss.kink(label)).isCloseTo(slope * margin, within(1e-14));
    }
  }
}
