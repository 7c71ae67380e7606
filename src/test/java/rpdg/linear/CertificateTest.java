package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import rpdg.linear.certificate.DualBound;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.model.Point;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Least squares on x = y = (-1, 1): the loss of a slope b is (1 - b)^2 / 2. */
class CertificateTest {
  private static LinearSum sum(double l1, double l2, boolean intercept) {
    MemoryData data =
        Rows.of(new double[][] {{-1}, {1}}, new double[] {-1, 1})
            .inMemory(1, Labels.REAL, intercept);
    PenaltySpec penalty = new PenaltySpec(l1, l2, PenaltySpec.Scaling.NONE, null, null);
    ModelSpec spec = new ModelSpec(Family.of(new Squared()), intercept, penalty, Bounds.NONE, null);
    return new LinearSum(new Coordinates(data.table(), spec), data, 1);
  }

  private static double gapAt(LinearSum sum, boolean prove, double... x) {
    DualBound dual = new DualBound(sum);
    Point point = sum.point(x);
    dual.observe(point);
    if (prove) {
      dual.prove(point);
    }
    return dual.gap(point.objective());
  }

  @Test
  void aRidgesGapIsTheSquaredGradientOverTwiceThePenalty() {
    // At b = 0.3 under a ridge of 2, the gradient is -0.7 + 0.6.
    assertThat(gapAt(sum(0, 2, false), false, 0, 0.3)).isCloseTo(0.01 / 4, within(1e-13));
  }

  @Test
  void aLassosSlopesAreScaledUntilTheyAreFeasible() {
    // At b = 0.25 the residuals, 0.75, exceed the penalty. Two thirds of the loss remain as a
    // bound.
    double loss = 0.75 * 0.75 / 2;
    double bound = 2.0 / 3 * loss + 0.5 * 0.25;
    assertThat(gapAt(sum(0.5, 0, false), false, 0, 0.25))
        .isCloseTo(loss + 0.125 - bound, within(1e-13));
  }

  @Test
  void underTheSquaredLossTheInterceptsErrorIsKnownWithoutAPass() {
    // The optimum is 1/3, at b = 1/3, and the intercept 0.1 costs 0.005 more.
    assertThat(gapAt(sum(0, 2, true), false, 0.1, 1 / 3.0)).isCloseTo(0.005, within(1e-13));
  }

  /** Each x has each label, so the optimum is log 2, at 0. */
  private static LinearSum coinTosses(double l1Share) {
    MemoryData data =
        Rows.of(new double[][] {{-1}, {-1}, {1}, {1}}, new double[] {0, 1, 0, 1})
            .inMemory(1, Labels.BINARY, true);
    return new LinearSum(
        new Coordinates(data.table(), Specs.model(new Logistic(), 2, l1Share)), data, 1);
  }

  @Test
  void underARidgeTheCurvatureBoundsTheInterceptsErrorWithoutAPass() {
    // The slope is tanh(0.05) / 2 and the curvature 1 / (2 cosh(0.05))^2.
    assertThat(gapAt(coinTosses(0), false, 0.1, 0))
        .isCloseTo(Math.pow(Math.sinh(0.05), 2), within(1e-11));
  }

  @Test
  void otherwiseASlopeAlongAFreeInterceptProvesNothingUntilItIsBalanced() {
    LinearSum sum = coinTosses(1);
    double error = Math.log(Math.cosh(0.05));

    assertThat(gapAt(sum, false, 0.1, 0)).isCloseTo(Math.log(2) + error, within(1e-13));
    assertThat(gapAt(sum, true, 0.1, 0)).isBetween(error, 4 * error);
  }

  @Test
  void withoutAPenaltyThereIsNoGap() {
    assertThat(gapAt(sum(0, 0, true), true, 0, 1)).isNaN();
  }
}
