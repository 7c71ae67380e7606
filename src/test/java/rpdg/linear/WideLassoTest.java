package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Options;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Specs;

/**
 * Lassos on nested and rare levels, with no rows on the driver. The optimum is planted: each row is
 * given a margin, offsets make those the margins of chosen coefficients, and each column's penalty
 * is the size of its slope there if it is in use, and more if it is not.
 */
class WideLassoTest {
  private static final int ROWS = 12_000;
  private static final int[] LEVELS = {40, 400, 4000, 40_000, 7, 30_000};
  private static final int WIDTH = Arrays.stream(LEVELS).sum();

  private record Planted(Supplier<MemoryData> data, ModelSpec spec, double optimum) {
    LinearFit fit(SolverOptions options, Monitor monitor) {
      return data.get().withSmallDriver().trainer().fit(spec, options, monitor);
    }
  }

  /** Each of the first four fields is nested in the one before. */
  private static int[] levels(Random random) {
    int finest = (int) (LEVELS[3] * Math.pow(random.nextDouble(), 3));
    int[] row = {
      finest / 1000,
      finest / 100,
      finest / 10,
      finest,
      random.nextInt(LEVELS[4]),
      random.nextInt(LEVELS[5])
    };
    Arrays.setAll(row, f -> row[f] + Arrays.stream(LEVELS, 0, f).sum());
    return row;
  }

  private static Planted plant(Kind kind, double ridge, double used, long seed) {
    Random random = new Random(seed);
    Loss loss = kind.family.loss().orElseThrow();
    int[][] rows = Stream.generate(() -> levels(random)).limit(ROWS).toArray(int[][]::new);
    double[] margins = random.doubles(ROWS, -1, 1).toArray();
    double[] labels = Arrays.stream(margins).map(margin -> kind.label(random, margin)).toArray();
    double[] slopes = new double[ROWS];
    Arrays.setAll(slopes, i -> loss.slope(margins[i], labels[i]));
    // The weights make the slopes sum to 0, as the intercept needs.
    double up = Arrays.stream(slopes).filter(slope -> slope > 0).sum();
    double down = up - Arrays.stream(slopes).sum();
    double[] weights = Arrays.stream(slopes).map(slope -> slope > 0 ? down / up : 1).toArray();
    double total = Arrays.stream(weights).sum();

    double[] gradient = new double[WIDTH];
    double optimum = 0;
    for (int i = 0; i < ROWS; i++) {
      optimum += weights[i] / total * loss.value(margins[i], labels[i]);
      for (int j : rows[i]) {
        gradient[j] += weights[i] / total * slopes[i];
      }
    }
    double[] x = new double[WIDTH];
    double[] factors = new double[WIDTH];
    for (int j = 0; j < WIDTH; j++) {
      double slope = Math.abs(gradient[j]);
      boolean inUse = slope > 0.1 / ROWS && random.nextDouble() < used;
      x[j] = inUse ? -Math.copySign(random.nextDouble(), gradient[j]) : 0;
      factors[j] =
          inUse ? slope / (1 + ridge * Math.abs(x[j])) : slope + random.nextDouble() / ROWS;
      optimum += factors[j] * (Math.abs(x[j]) + ridge / 2 * x[j] * x[j]);
    }
    Supplier<MemoryData> data =
        () ->
            new MemoryData(
                ROWS,
                4,
                kind.family.labels(),
                true,
                (reader, i) -> {
                  double[] ones = DoubleStream.generate(() -> 1).limit(LEVELS.length).toArray();
                  double offset = margins[i] - Arrays.stream(rows[i]).mapToDouble(j -> x[j]).sum();
                  reader.addSparse(
                      rows[i].clone(), ones, ones.length, WIDTH, labels[i], weights[i], offset);
                });
    PenaltySpec penalty = new PenaltySpec(1, ridge, PenaltySpec.Scaling.NONE, factors, null);
    return new Planted(data, new ModelSpec(kind.family, true, penalty, Bounds.NONE, null), optimum);
  }

  @ParameterizedTest
  @CsvSource({
    "LOGISTIC, 0, 0.05",
    "LOGISTIC, 0, 0.4",
    "SQUARED, 0, 0.1",
    "POISSON, 0, 0.1",
    "LOGISTIC, 0.1, 0.1",
    "SQUARED_HINGE, 0, 0.1"
  })
  void theObjectiveSettlesWithinTheToleranceAndEveryGapIsTrue(
      Kind kind, double ridge, double used) {
    Planted planted = plant(kind, ridge, used, 1);

    Outcome outcome = planted.fit(SolverOptions.of(Options.NONE, false), Monitor.NONE).outcome();

    assertThat(outcome.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(outcome.last().objective() / planted.optimum - 1).isBetween(-1e-12, 1e-6);
    assertThat(outcome.last().gap()).isLessThanOrEqualTo(1e-4 * outcome.last().objective());
    assertThat(outcome.trace())
        .allMatch(stage -> stage.gap() >= stage.objective() - planted.optimum);
  }

  @Test
  void aGivenToleranceBoundsTheGapItself() {
    Outcome outcome =
        plant(Kind.LOGISTIC, 0, 0.05, 2).fit(Specs.rpdg(1e-7), Monitor.NONE).outcome();

    assertThat(outcome.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(outcome.last().gap()).isLessThanOrEqualTo(1e-7 * outcome.last().objective());
  }

  @Test
  void aFitOnSomeColumnsResumesToTheSameBits() {
    Planted planted = plant(Kind.LOGISTIC, 0, 0.05, 3);
    SolverOptions options = SolverOptions.of(Options.NONE, false);
    List<Checkpoint> saved = new ArrayList<>();
    LinearFit whole = planted.fit(options, AdaptiveScheduleTest.keeper(saved));
    int last = saved.size() - 1;

    assertThat(saved.get(last).state().get("schedule.ordinary.inner.loop.current.evaluation.x"))
        .hasSizeLessThan(saved.get(last).state().get("best.x").length / 2);
    for (int stage : new int[] {0, 8, last / 2, last - 1, last}) {
      LinearFit resumed = planted.fit(options, AdaptiveScheduleTest.resumer(saved.get(stage)));
      assertThat(resumed.coefficients().values()).isDeepEqualTo(whole.coefficients().values());
      assertThat(resumed.outcome().last().passes()).isEqualTo(whole.outcome().last().passes());
      assertThat(resumed.outcome().last().gap()).isEqualTo(whole.outcome().last().gap());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 11, 12, 13, 30})
  void aShortBudgetIsKept(int passes) {
    Planted planted = plant(Kind.LOGISTIC, 0, 0.05, 4);

    Progress last = planted.fit(Specs.rpdg(1e-6, passes, 0), Monitor.NONE).outcome().last();

    assertThat(last.passes()).isLessThanOrEqualTo(passes);
    assertThat(last.gap()).isGreaterThanOrEqualTo(last.objective() - planted.optimum);
  }
}
