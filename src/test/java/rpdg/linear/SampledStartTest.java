package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.data.sweep.GradientSweep;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Hinge;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Squared;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class SampledStartTest {
  private static final ModelSpec RIDGE = Specs.model(new Logistic(), 1e-4, 0);
  private static final SolverOptions RPDG = Specs.rpdg(1e-6);
  private static final SolverOptions PDG = SolverOptions.of(SolverOptions.Method.PDG, 1e-6);

  private static MemoryData dealt(Rows rows, Labels labels) {
    return rows.inMemory(2, labels, true).dealt(16);
  }

  private static Outcome fit(MemoryData data, ModelSpec model, SolverOptions options) {
    return data.trainer().fit(model, options, Monitor.NONE).outcome();
  }

  private static Rows tall(long seed) {
    return Rows.random(new Random(seed), 20_000, 9, 0.6, Rows::coin);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void sampledStepsMakeTheDescentOnRowsSortedByLabel(long seed) {
    Rows rows = tall(seed).sortedByLabel();
    MemoryData data = dealt(rows, Labels.BINARY);

    Outcome sampled = fit(data, RIDGE, RPDG);
    Outcome full = fit(data, RIDGE, PDG);

    assertThat(sampled.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(sampled.last().objective()).isCloseTo(full.last().objective(), within(1e-6));
    assertThat(sampled.last().passes()).isLessThan(full.last().passes() - 1);
    assertThat(sampled.sampledShare()).isGreaterThan(0.999);
    assertThat(full.sampledShare()).isZero();
    // The model without features has the entropy of the labels.
    double p = Arrays.stream(rows.y()).average().orElseThrow();
    assertThat(sampled.trace().get(0).objective())
        .isCloseTo(-p * Math.log(p) - (1 - p) * Math.log(1 - p), within(1e-12));
  }

  @Test
  void everyRowIsDealtOnceAndEachHandIsAFairSample() {
    Rows rows = tall(5).sortedByLabel();
    MemoryData data = dealt(rows, Labels.BINARY);
    double positives = Arrays.stream(rows.y()).sum();

    // At a margin of 0, a row's slope under the squared loss is minus its label.
    double[] counted = new double[16];
    Arrays.setAll(
        counted,
        hand ->
            -data.sum(
                    new GradientSweep(Family.of(new Squared()), new double[rows.width() + 1]),
                    new int[] {hand, hand + 16})[0]);

    assertThat(IntStream.range(0, 32).mapToLong(data::rows).sum()).isEqualTo(rows.size());
    assertThat(Arrays.stream(counted).sum()).isEqualTo(positives);
    assertThat(Arrays.stream(counted))
        .allMatch(count -> Math.abs(16 * count / positives - 1) < 0.2);
  }

  @Test
  void aRareColumnWithOneClassDoesNotSpoilTheStart() {
    Rows rows = tall(6);
    for (int i = 0; i < rows.size(); i++) {
      rows.x()[i][0] = i % 2500 == 0 ? 1 : 0;
      rows.x()[i][1] = i >= 7000 && i < 7020 ? 1 : 0;
      rows.y()[i] = i % 2500 == 0 ? 1 : rows.y()[i];
    }
    MemoryData data = dealt(rows, Labels.BINARY);

    Outcome sampled = fit(data, RIDGE, RPDG);

    assertThat(sampled.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(sampled.sampledShare()).isGreaterThan(0.99);
    assertThat(sampled.last().passes()).isLessThanOrEqualTo(fit(data, RIDGE, PDG).last().passes());
  }

  @Test
  void noStepIsSampledWhereItCannotPay() {
    Rows outlier = tall(7);
    outlier.x()[11][3] = 1e6;
    Rows few = Rows.random(new Random(8), 1000, 9, 0.6, Rows::coin);
    ModelSpec hinge = Specs.model(new Hinge(), 1e-2, 0);

    assertThat(fit(dealt(outlier, Labels.BINARY), RIDGE, RPDG).last().sampledSteps()).isZero();
    assertThat(fit(dealt(few, Labels.BINARY), RIDGE, RPDG).last().sampledSteps()).isZero();
    assertThat(fit(dealt(tall(9), Labels.BINARY), hinge, Specs.rpdg(1e-2)).last().sampledSteps())
        .isZero();
  }

  @Test
  void leastSquaresOnFewColumnsIsOnePassAndItsProof() {
    Rows rows = Rows.random(new Random(10), 40_000, 9, 0.6, Rows::noisy);

    Outcome fit = fit(dealt(rows, Labels.REAL), Specs.model(new Squared(), 1e-4, 0), RPDG);

    assertThat(fit.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.last().sampledSteps()).isZero();
    assertThat(fit.last().passes()).isEqualTo(2);
  }
}
