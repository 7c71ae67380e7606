package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Quantile;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.Tweedie;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** The adaptive schedule on problems whose answers are known from elsewhere. */
class AdaptiveScheduleTest {
  private final Random random = new Random(5);

  private static LinearFit fit(Rows rows, ModelSpec spec, SolverOptions options, Monitor monitor) {
    return rows.inMemory(8, spec.family().labels(), true).trainer().fit(spec, options, monitor);
  }

  private static LinearFit fit(Rows rows, ModelSpec spec, double tolerance) {
    return fit(rows, spec, Specs.rpdg(tolerance), Monitor.NONE);
  }

  @Test
  void longleyHasNistsCertifiedCoefficients() {
    double[] certified = {
      -3482258.63459582,
      15.0618722713733,
      -0.358191792925910E-01,
      -2.02022980381683,
      -1.03322686717359,
      -0.511041056535807E-01,
      1829.15146461355
    };

    LinearFit fit = fit(Rows.csv("longley.csv", 0), Specs.model(new Squared(), 0, 0), 1e-12);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);

    Coefficients model = fit.coefficients();
    for (int j = 0; j < certified.length; j++) {
      assertThat(j == 0 ? model.intercepts()[0] : model.get(0, j - 1))
          .isCloseTo(certified[j], withinPercentage(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.9})
  void quantileRegressionOnEngelMatchesALinearProgramme(double level) {
    Rows rows = Rows.csv("engel.csv", 1);
    int n = rows.size();
    // The variables are both signs of the intercept and of the slope, then of each residual.
    double[] costs = new double[4 + 2 * n];
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      double[] row =
          Arrays.copyOf(new double[] {1, -1, rows.x()[i][0], -rows.x()[i][0]}, 4 + 2 * n);
      row[4 + 2 * i] = 1;
      row[5 + 2 * i] = -1;
      costs[4 + 2 * i] = level;
      costs[5 + 2 * i] = 1 - level;
      constraints.add(new LinearConstraint(row, Relationship.EQ, rows.y()[i]));
    }
    var programme =
        new SimplexSolver()
            .optimize(
                new MaxIter(100_000),
                new LinearObjectiveFunction(costs, 0),
                new LinearConstraintSet(constraints),
                new NonNegativeConstraint(true));
    ModelSpec spec = Specs.model(new Quantile(level), 0, 0);

    LinearFit usual = fit(rows, spec, SolverOptions.KINKED_TOLERANCE);
    LinearFit tight = fit(rows, spec, 1e-9);

    double optimum = programme.getValue() / n;
    double[] vertex = programme.getPoint();
    assertThat(usual.outcome().last().objective()).isCloseTo(optimum, withinPercentage(1e-2));
    assertThat(tight.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(tight.outcome().last().objective()).isCloseTo(optimum, withinPercentage(1e-7));
    assertThat(tight.coefficients().get(0, 0)).isCloseTo(vertex[2] - vertex[3], within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"300, 30, 0.8", "150, 1500, 0.03"})
  void aNonNegativeLassoMeetsItsOptimalityConditions(int count, int width, double density) {
    Rows rows = Rows.random(random, count, width, density, Rows::noisy);
    double strength = 0.02;
    Bounds positive = new Bounds(Bounds.Side.all(0), Bounds.NONE.upper());
    PenaltySpec lasso = PenaltySpec.elasticNet(strength, 1, PenaltySpec.Scaling.NONE);
    ModelSpec spec = new ModelSpec(Kind.SQUARED.family, true, lasso, positive, null);

    LinearFit fit = fit(rows, spec, 1e-9);

    NaiveModel naive = new NaiveModel(Kind.SQUARED, rows, spec);
    double[] x = naive.point(fit.coefficients());
    double[] subgradient = new double[x.length];
    naive.objective(x, subgradient);
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(Arrays.stream(x, 1, x.length).filter(v -> v == 0).count()).isBetween(1L, width - 2L);
    assertThat(subgradient[0]).isCloseTo(0, within(1e-7));
    for (int j = 1; j < x.length; j++) {
      assertThat(x[j]).isNotNegative();
      assertThat(subgradient[j])
          .isBetween(x[j] > 0 ? -1e-7 : -strength - 1e-7, x[j] > 0 ? 1e-7 : 1e9);
    }
  }

  /** Narrow rows get one block over all classes, and wide ones a block for each. */
  @ParameterizedTest
  @CsvSource({"3000, 40, 0.5, 1e-4, 30", "400, 1100, 0.03, 4e-3, 300"})
  void aMultinomialLassoMeetsItsOptimalityConditions(
      int count, int width, double density, double strength, int passes) {
    Rows rows = Rows.random(random, count, width, density, Kind.MULTINOMIAL::label);
    PenaltySpec lasso = PenaltySpec.elasticNet(strength, 1, PenaltySpec.Scaling.NONE);
    ModelSpec spec = new ModelSpec(Kind.MULTINOMIAL.family, true, lasso, Bounds.NONE, null);

    LinearFit fit = fit(rows, spec, Specs.rpdg(1e-7, passes, 0), Monitor.NONE);

    NaiveModel naive = new NaiveModel(Kind.MULTINOMIAL, rows, spec);
    double[] x = naive.point(fit.coefficients());
    double[] subgradient = new double[x.length];
    naive.objective(x, subgradient);
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(x).contains(0);
    for (int j = 0; j < x.length; j++) {
      assertThat(subgradient[j]).isCloseTo(0, within(1e-7 + (x[j] == 0 ? strength : 0)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "LOGISTIC, 0, 12",
    "LOGISTIC, 1, 12",
    "HINGE, 0.5, 12",
    "MULTINOMIAL, 0, 12",
    "MULTINOMIAL, 1, 12",
    "MULTINOMIAL, 0, 1100",
    "LOGISTIC, 1, 1500",
    "HINGE, 0, 1500",
    "HUBER, 0, 12"
  })
  void resumingFromAnyStageEndsOnTheSameBits(Kind kind, double l1Share, int width) {
    // With fewer rows than columns, an ascent would end the wide multinomial ridge in one stage.
    int count = kind == Kind.MULTINOMIAL && width > 1000 ? width + 100 : 300;
    Rows rows = Rows.random(random, count, width, 6.0 / width, kind::label);
    PenaltySpec penalty = PenaltySpec.elasticNet(1e-2, l1Share, PenaltySpec.Scaling.SAMPLE);
    ModelSpec spec = new ModelSpec(kind.family, true, penalty, Bounds.NONE, null);
    List<Checkpoint> snapshots = new ArrayList<>();
    for (boolean room : width > 1000 ? List.of(true, false) : List.of(true)) {
      Function<Monitor, LinearFit> fit =
          monitor -> {
            MemoryData data = rows.inMemory(8, kind.family.labels(), true);
            return (room ? data : data.withSmallDriver())
                .trainer()
                .fit(spec, Specs.rpdg(width > 1000 ? 1e-4 : 1e-6), monitor);
          };
      snapshots.clear();
      LinearFit whole = fit.apply(keeper(snapshots));

      assertThat(snapshots).hasSizeGreaterThan(3);
      int every = Math.max(1, snapshots.size() / (width > 1000 ? 4 : 100));
      for (int stage = 0; stage < snapshots.size(); stage += every) {
        LinearFit resumed = fit.apply(resumer(snapshots.get(stage)));
        assertThat(resumed.coefficients().values()).isDeepEqualTo(whole.coefficients().values());
        assertThat(resumed.outcome().last().passes()).isEqualTo(whole.outcome().last().passes());
        assertThat(resumed.outcome().resumed()).isTrue();
      }
    }
  }

  static Monitor keeper(List<Checkpoint> snapshots) {
    return new Monitor() {
      @Override
      public void checkpoint(int stage, boolean last, Supplier<Checkpoint> snapshot) {
        snapshots.add(snapshot.get());
      }
    };
  }

  static Monitor resumer(Checkpoint snapshot) {
    return new Monitor() {
      @Override
      public Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
        assertThat(identity.apply(Checkpoint.FORMAT)).isEqualTo(snapshot.identity());
        return Optional.of(snapshot);
      }
    };
  }

  /** Each row is a random walk, which makes the columns strongly correlated. */
  @Test
  void aSlowFitWidensItsMetricToAllColumnsAndResumesWithIt() {
    int width = 1100;
    double[][] x = new double[4500][width];
    for (double[] row : x) {
      Arrays.setAll(row, j -> j == 0 ? random.nextGaussian() : row[j - 1] + random.nextGaussian());
    }
    Rows rows =
        Rows.of(x, Arrays.stream(x).mapToDouble(row -> Rows.coin(random, row[0])).toArray());
    ModelSpec spec = Specs.model(new Logistic(), 1e-3, 0);
    List<Checkpoint> snapshots = new ArrayList<>();

    LinearFit whole = fit(rows, spec, Specs.rpdg(1e-6, 40, 0), keeper(snapshots));
    Checkpoint last = snapshots.get(snapshots.size() - 1);
    LinearFit resumed = fit(rows, spec, Specs.rpdg(1e-6, 40, 0), resumer(last));

    assertThat(whole.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(
            snapshots
                .get(1)
                .state()
                .get("schedule.ordinary.loop.curvature.built.curvature.indices.0"))
        .hasSizeLessThan(width);
    assertThat(last.state().get("schedule.ordinary.loop.curvature.built.curvature.indices.0"))
        .hasSize(width + 1);
    assertThat(resumed.coefficients().values()).isDeepEqualTo(whole.coefficients().values());
  }

  @Test
  void huberFindsAnExactFitAmongOutliers() {
    Rows rows = Rows.random(random, 400, 3, 1, Rows::noisy);
    Arrays.setAll(rows.y(), i -> 1 + 2 * rows.x()[i][0] + (i % 10 == 0 ? 30 * rows.y()[i] : 0));
    PenaltySpec slight = PenaltySpec.elasticNet(1e-3, 0.5, PenaltySpec.Scaling.SAMPLE);

    LinearFit fit =
        fit(rows, new ModelSpec(Kind.HUBER.family, true, slight, Bounds.NONE, null), 1e-8);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().values()[0])
        .containsExactly(new double[] {2, 0, 0}, within(1e-6));
    assertThat(fit.coefficients().scale()).isCloseTo(0, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"SQUARED, 1", "QUANTILE, 1", "HINGE, 1", "HINGE, 0", "HUBER, 0"})
  void farMoreColumnsThanRowsAreCertified(Kind kind, double l1Share) {
    Rows rows = Rows.random(random, 120, 1500, 0.04, kind::label);
    PenaltySpec penalty = PenaltySpec.elasticNet(0.03, l1Share, PenaltySpec.Scaling.SAMPLE);
    ModelSpec spec = new ModelSpec(kind.family, true, penalty, Bounds.NONE, null);

    LinearFit fit = fit(rows, spec, 1e-4);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.outcome().last().passes()).isLessThan(1000);
  }

  @Test
  void anUnreachableToleranceIsReportedAsAStall() {
    Rows rows = Rows.random(random, 200, 5, 1, Rows::coin);

    LinearFit fit = fit(rows, Specs.model(new Logistic(), 1e-3, 0), 0);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.STALLED);
    assertThat(fit.outcome().last().gap()).isStrictlyBetween(0.0, 1e-13);
  }

  @Test
  void aLogLinkSurvivesStepsThatOverflow() {
    Rows rows = Rows.random(random, 400, 3, 1, Kind.POISSON::label);
    // One rare column, whose row has a vast count: Newton's step for it is about 1e5 long.
    Arrays.stream(rows.x()).forEach(row -> row[0] = 0);
    rows.x()[7][0] = 1;
    rows.y()[7] = 1e9;
    rows.weights()[7] = 1e-6;

    LinearFit fit = fit(rows, Specs.model(Tweedie.POISSON, 0, 0), 1e-10);

    Coefficients model = fit.coefficients();
    double margin = model.intercepts()[0];
    for (int j = 0; j < 3; j++) {
      margin += model.get(0, j) * rows.x()[7][j];
    }
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(margin).isCloseTo(Math.log(1e9), within(1e-5));
  }
}
