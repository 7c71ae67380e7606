package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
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
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/**
 * The gap never understates the error where the columns outnumber both the rows and the dense
 * block, whether or not the driver has room for the rows.
 *
 * <p>The optimum is known by construction. A wide problem is a narrow one with each column repeated
 * under random signs. Sharing a coefficient among its c copies leaves the margins and the L1 term
 * as they are, and divides the L2 term by c; convexity makes even shares optimal. So the wide
 * optimum is that of the narrow problem under L2 / c, which the ellipsoid method finds.
 */
class WideGapPropertyTest {
  private static final int COPIES = 300;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("rpdg.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyReportedGapIsATrueBound(int seed) {
    Random random = new Random(seed * 104_729L);
    Kind kind = List.of(Kind.values()).get(seed % Kind.values().length);
    Rows narrow = Rows.random(random, 50 + random.nextInt(40), 4, 0.08, kind::label);
    IntStream.range(0, narrow.width()).forEach(j -> narrow.x()[j][j] = 1 + random.nextDouble());
    Arrays.setAll(narrow.weights(), i -> random.nextDouble(0.1, 3));
    Arrays.setAll(narrow.offsets(), i -> random.nextDouble(-0.5, 0.5));
    double[] signs =
        random.doubles((long) COPIES * narrow.width()).map(u -> u < 0.5 ? -1 : 1).toArray();
    double[][] x = new double[narrow.size()][signs.length];
    for (int i = 0; i < x.length; i++) {
      double[] row = narrow.x()[i];
      Arrays.setAll(x[i], j -> signs[j] * row[j % row.length]);
    }
    Rows wide = new Rows(x, narrow.y(), narrow.weights(), narrow.offsets());

    double strength = Math.pow(10, random.nextDouble(-2.5, -1));
    double l1Share = random.nextInt(3) / 2.0;
    PenaltySpec.Scaling scaling =
        random.nextBoolean() ? PenaltySpec.Scaling.SAMPLE : PenaltySpec.Scaling.NONE;
    boolean intercept = random.nextInt(4) > 0;
    DoubleFunction<ModelSpec> under =
        copies ->
            new ModelSpec(
                kind.family,
                intercept,
                new PenaltySpec(
                    strength * l1Share, strength * (1 - l1Share) * copies, scaling, null, null),
                Bounds.NONE,
                null);
    double optimum = new NaiveModel(kind, narrow, under.apply(1)).optimum();
    ModelSpec spec = under.apply(COPIES);
    NaiveModel naive = new NaiveModel(kind, wide, spec);

    for (boolean room : List.of(true, false)) {
      for (int budget : new int[] {3, 8, SolverOptions.DEFAULT_PASSES}) {
        MemoryData data = wide.inMemory(4, kind.family.labels(), intercept);
        LinearFit fit =
            (room ? data : data.withSmallDriver())
                .trainer()
                .fit(spec, Specs.rpdg(1e-6, budget, 0), Monitor.NONE);

        Progress last = fit.outcome().last();
        double[] point = naive.point(fit.coefficients());
        assertThat(last.objective())
            .isCloseTo(naive.objective(point, new double[point.length]), withinPercentage(1e-9));
        assertThat(last.passes()).isLessThanOrEqualTo(budget);
        assertThat(fit.outcome().trace())
            .allMatch(stage -> stage.gap() >= stage.objective() - optimum);
        if (budget == SolverOptions.DEFAULT_PASSES) {
          assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
          // The reference is tight too, so the check above can fail.
          assertThat(last.objective()).isCloseTo(optimum, withinPercentage(1.1e-4));
        }
      }
    }
  }
}
