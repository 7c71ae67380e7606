package rpdg.linear.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class TailsTest {
  /** With two restrictions, the chi-squared and F laws have tails in closed form. */
  @Test
  void theStatisticOfAChanceIsFoundHoweverSmallThatIs() {
    for (int digits = 1; digits <= 300; digits++) {
      double chance = Math.pow(10, -digits);
      assertThat(new Tails(Double.POSITIVE_INFINITY, 1).wald(chance, 2))
          .isCloseTo(-2 * Math.log(chance), withinPercentage(1e-9));
      for (double freedom : new double[] {30, 500_000}) {
        assertThat(new Tails(freedom, 1).wald(chance, 2))
            .isCloseTo(
                freedom * Math.expm1(-2 * Math.log(chance) / freedom), withinPercentage(1e-7));
      }
    }
  }

  @Test
  void aChanceThatHasUnderflowedGivesAStatisticWhoseChanceDoesToo() {
    Tails law = new Tails(500_000, 1);
    assertThat(law.beyond(law.wald(0, 1), 1)).isLessThanOrEqualTo(Double.MIN_VALUE);
  }
}
