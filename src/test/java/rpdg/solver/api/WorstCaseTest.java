package rpdg.solver.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import rpdg.linalg.Vectors;

class WorstCaseTest {
  @Test
  void theClosedFormIsStationary() {
    for (int blockSize : new int[] {1, 2, 7}) {
      WorstCase problem = new WorstCase(3, blockSize, 50, 0.2);
      double[] x = problem.solution();
      double[] gradient = Vectors.times(problem.mu(), x);
      for (Component component : problem.components()) {
        gradient = Vectors.plus(gradient, 1, component.gradient(x));
      }
      assertThat(gradient).containsExactly(new double[x.length], within(1e-14));
    }
  }

  @Test
  void aComponentIsThePrintedQuadratic() {
    // Q = 9 makes kappa 3/2 and the factor 2; x'Ax = 2 - 4 + 6 on the second block.
    Component second = new WorstCase(2, 2, 9, 1).components().get(1);
    assertThat(second.value(new double[] {5, 7, 1, 2})).isEqualTo(2 * (4 / 2.0 - 1));
  }

  @Test
  void theErrorLiesBetweenTheorem3AndCorollary2() {
    WorstCaseExperiment run = WorstCaseExperiment.run();
    for (int k = 0; k < run.measured().length; k++) {
      assertThat(run.lower()[k]).isPositive();
      assertThat(run.measured()[k]).as("iteration %d", k).isBetween(run.lower()[k], run.upper()[k]);
    }
  }

  @Test
  void theorem3SaysNothingOfShortBlocks() {
    assertThat(new WorstCase(8, 3, 100, 1).lowerBound(1000)).isZero();
  }
}
