package rpdg.linear.curvature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Move;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.solver.Budget;
import rpdg.solver.Monitor;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class LineSearchTest {

  /**
   * Under the squared loss the best length is known: a step that is c times too long needs 1 / c.
   */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "2.5, 0.4, 2", "20, 0.05, 3"})
  void aLineSearchScansOnlyAfterABadFailure(double overshoot, double length, double passes) {
    LinearSum sum = parabola();
    Move step = search(new LineSearch(sum), sum, overshoot);

    assertThat(step.length()).isCloseTo(length, within(1e-12));
    assertThat(sum.work().passes()).isEqualTo(1 + passes);
  }

  @Test
  void afterAShortStepTheNextIsLengthened() {
    LinearSum sum = parabola();
    LineSearch lineSearch = new LineSearch(sum);

    assertThat(search(lineSearch, sum, 1 / 3.0).length()).isEqualTo(1);
    assertThat(search(lineSearch, sum, 1 / 3.0).length()).isEqualTo(3);
  }

  private static Move search(LineSearch lineSearch, LinearSum sum, double target) {
    Budget budget = new Budget(sum.work(), 99, Monitor.NONE);
    Point from = sum.point(new double[2]);
    double[] to = {0, target};
    return lineSearch.search(from, to, from.descent(to, sum.penalty()), true, budget).orElseThrow();
  }

  private static LinearSum parabola() {
    MemoryData data =
        Rows.of(new double[][] {{-1}, {1}}, new double[] {-1, 1}).inMemory(1, Labels.REAL, true);
    return new LinearSum(new Coordinates(data.table(), Specs.model(new Squared(), 0, 0)), data, 1);
  }
}
