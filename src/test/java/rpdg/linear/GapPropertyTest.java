package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** The reported gap never understates the error, on random problems solved by another method. */
class GapPropertyTest {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("rpdg.seeds", 150));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyReportedGapIsATrueBound(int seed) {
    Random random = new Random(seed * 7919L);
    Kind kind = List.of(Kind.values()).get(seed % Kind.values().length);
    int width = kind == Kind.MULTINOMIAL ? 2 : 1 + random.nextInt(5);
    Rows rows = Rows.random(random, 40 + random.nextInt(40), width, 0.7, kind::label);
    if (random.nextBoolean()) {
      Arrays.setAll(rows.weights(), i -> random.nextDouble(0.1, 3));
      Arrays.setAll(rows.offsets(), i -> random.nextDouble(-0.5, 0.5));
    }
    ModelSpec spec = randomModel(random, kind, PenaltySpec.Scaling.SAMPLE);
    NaiveModel naive = new NaiveModel(kind, rows, spec);
    double optimum = naive.optimum();
    LinearTrainer trainer =
        rows.inMemory(1 + random.nextInt(8), kind.family.labels(), spec.intercept()).trainer();

    // Short budgets test the bound far from the optimum, where it is most easily wrong.
    for (int budget : new int[] {2, 5, 9, SolverOptions.DEFAULT_PASSES}) {
      LinearFit fit = trainer.fit(spec, Specs.rpdg(1e-7, budget, 0), Monitor.NONE);

      Progress last = fit.outcome().last();
      double[] x = naive.point(fit.coefficients());
      assertThat(last.objective())
          .isCloseTo(naive.objective(x, new double[x.length]), withinPercentage(1e-10));
      assertThat(last.passes()).isLessThanOrEqualTo(budget);
      for (Progress stage : fit.outcome().trace()) {
        assertThat(stage.gap()).isGreaterThanOrEqualTo(stage.objective() - optimum);
      }
      if (budget == SolverOptions.DEFAULT_PASSES) {
        assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
        // The reference is tight too, so the check above can fail.
        assertThat(last.objective()).isCloseTo(optimum, withinPercentage(1e-5));
      }
    }
  }

  /** Repeating every row leaves the optimum as it is, and makes the table tall enough to sample. */
  @Test
  void soIsEveryGapOfAFitThatOpensWithSampledSteps() {
    List<Kind> smooth = Stream.of(Kind.values()).filter(k -> !k.family.piecewiseLinear()).toList();
    int cases = (int) seeds().count() / 5;
    int sampled = 0;
    for (int seed = 0; seed < cases; seed++) {
      Random random = new Random(seed * 7907L);
      Kind kind = smooth.get(seed % smooth.size());
      Rows few = Rows.random(random, 61, 2, 0.7, kind::label);
      ModelSpec spec = randomModel(random, kind, PenaltySpec.Scaling.NONE);
      double optimum = new NaiveModel(kind, few, spec).optimum();
      int[] picks = IntStream.range(0, 150 * few.size()).map(i -> i % few.size()).toArray();
      Rows tall =
          Rows.of(
              Arrays.stream(picks).mapToObj(i -> few.x()[i]).toArray(double[][]::new),
              Vectors.gather(few.y(), picks));
      MemoryData data = tall.inMemory(2, kind.family.labels(), spec.intercept()).dealt(16);

      Outcome outcome = data.trainer().fit(spec, Specs.rpdg(1e-7), Monitor.NONE).outcome();

      sampled += outcome.last().sampledSteps() > 0 ? 1 : 0;
      assertThat(outcome.stopReason()).isEqualTo(StopReason.GAP);
      assertThat(outcome.trace()).allMatch(stage -> stage.gap() >= stage.objective() - optimum);
      assertThat(outcome.last().objective()).isCloseTo(optimum, withinPercentage(1e-5));
    }
    assertThat(sampled).isGreaterThan(cases / 2);
  }

  private static ModelSpec randomModel(Random random, Kind kind, PenaltySpec.Scaling usual) {
    Bounds box = new Bounds(Bounds.Side.all(-0.2), Bounds.Side.all(0.3));
    Bounds positive = new Bounds(Bounds.Side.all(0), Bounds.NONE.upper());
    int shape = random.nextInt(4);
    double strength =
        shape == 0 && random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-3, 0));
    PenaltySpec penalty =
        PenaltySpec.elasticNet(
            strength,
            random.nextInt(3) / 2.0,
            random.nextBoolean() ? usual : PenaltySpec.Scaling.NONE);
    Bounds bounds = shape == 0 ? box : shape == 1 ? positive : Bounds.NONE;
    return new ModelSpec(kind.family, random.nextInt(4) > 0, penalty, bounds, null);
  }
}
