package rpdg.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;
import rpdg.solver.RandomizedRule;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.Steps;

class StepRuleTest {
  @Test
  void bothCorollariesFollowFromTheorem2() {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      double[] constants = random.doubles(1 + random.nextInt(50), -5, 5).map(Math::exp).toArray();
      Smoothness smoothness = new Smoothness(constants);
      double mu = Math.exp(random.nextDouble(-20, 10));
      for (Sampling sampling : Sampling.values()) {
        StepRule corollary = StepRule.corollary(sampling, smoothness, mu);
        RandomizedRule steps =
            new RandomizedRule(corollary.probabilities(), (Steps.Constant) corollary.steps());
        StepRule theorem = StepRule.theorem2(steps, smoothness, mu);
        assertThat(theorem.distanceBound().applyAsDouble(9))
            .isLessThanOrEqualTo(corollary.distanceBound().applyAsDouble(9) * (1 + 1e-6));
        assertThat(theorem.objectiveBound().applyAsDouble(9))
            .isLessThanOrEqualTo(corollary.objectiveBound().applyAsDouble(9) * (1 + 1e-6));
      }
    }
  }

  @Test
  void theorem1MatchesWorkedExamples() {
    StepRule constant = StepRule.theorem1a(9, 2);
    assertThat(constant.steps()).isEqualTo(new Steps.Constant(3, 6, 0.75));
    assertThat(constant.objectiveBound().applyAsDouble(2))
        .isCloseTo(8 * 5.5 * 5.5 * 9 / 16, withinPercentage(1e-10));
    // 8 / (k (k + 1)) reaches 8 / 110 at k = 10.
    assertThat(StepRule.theorem1b(1).iterations(8.0 / 110)).isEqualTo(10);
    assertThat(StepRule.theorem1b(1).iterations(8.0 / 111)).isEqualTo(11);
  }
}
