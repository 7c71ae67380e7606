package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.SolverOptions.Method;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;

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
    ModelSpec spec = randomModel(random, kind);
    NaiveModel naive = new NaiveModel(kind, rows, spec);
    double optimum = naive.optimum();
    LinearTrainer trainer =
        rows.inMemory(1 + random.nextInt(8), kind.family.labels(), spec.intercept()).trainer();

    // Short budgets test the bound far from the optimum, where it is most easily wrong.
    for (int budget : new int[] {2, 5, 9, SolverOptions.DEFAULT_PASSES}) {
      SolverOptions options =
          new SolverOptions(
              random.nextInt(4) == 0 ? Method.PDG : Method.RPDG,
              SolverOptions.ScheduleKind.ADAPTIVE,
              random.nextBoolean() ? Sampling.UNIFORM : Sampling.LIPSCHITZ,
              1e-7,
              budget,
              0,
              seed);
      LinearFit fit = trainer.fit(spec, options, Monitor.NONE);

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

  private static ModelSpec randomModel(Random random, Kind kind) {
    Bounds box = new Bounds(Bounds.Side.all(-0.2), Bounds.Side.all(0.3));
    Bounds positive = new Bounds(Bounds.Side.all(0), Bounds.NONE.upper());
    int shape = random.nextInt(4);
    double strength =
        shape == 0 && random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-3, 0));
    PenaltySpec penalty =
        PenaltySpec.elasticNet(
            strength,
            random.nextInt(3) / 2.0,
            random.nextBoolean() ? PenaltySpec.Scaling.SAMPLE : PenaltySpec.Scaling.NONE);
    Bounds bounds = shape == 0 ? box : shape == 1 ? positive : Bounds.NONE;
    return new ModelSpec(kind.family, random.nextInt(4) > 0, penalty, bounds, null);
  }
}
