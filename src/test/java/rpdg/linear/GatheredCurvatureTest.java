package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rpdg.linalg.Vectors;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.gathered.GatheredCurvature;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Fits of wide sparse rows, held to their optimality conditions by a naive gradient. */
class GatheredCurvatureTest {
  private final Random random = new Random(17);

  private static LinearSum sum(MemoryData data, ModelSpec spec) {
    return new LinearSum(new Coordinates(data.table(), spec), data, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "LOGISTIC, 0, true, -1e9", "LOGISTIC, 1, true, -1e9", "LOGISTIC, 1, false, -1e9",
        "LOGISTIC, 0, false, -1e9",
    "POISSON, 0.5, true, -1e9", "SQUARED, 1, true, 0", "SQUARED, 0, true, -0.01",
        "SQUARED_HINGE, 1, true, -1e9",
    "MULTINOMIAL, 0, true, -1e9", "MULTINOMIAL, 1, true, -1e9", "MULTINOMIAL, 0.5, false, 0"
  })
  void aFewPassesReachAStationaryPoint(Kind kind, double l1Share, boolean intercept, double least) {
    Rows rows = Rows.random(random, 300, 1500, 0.01, kind::label);
    Arrays.setAll(rows.weights(), i -> random.nextDouble(0.5, 2));
    // A column far from zero, and one whose values no float can hold.
    Arrays.stream(rows.x()).forEach(row -> row[0] = (intercept ? 1e6 : 0) + random.nextGaussian());
    Arrays.stream(rows.x()).forEach(row -> row[1] *= 1e60);
    double lower = least < -1 ? Double.NEGATIVE_INFINITY : least;
    PenaltySpec penalty = PenaltySpec.elasticNet(0.01, l1Share, PenaltySpec.Scaling.SAMPLE);
    ModelSpec spec =
        new ModelSpec(
            kind.family,
            intercept,
            penalty,
            new Bounds(Bounds.Side.all(lower), Bounds.NONE.upper()),
            null);
    MemoryData data = rows.inMemory(4, kind.family.labels(), intercept);

    LinearFit fit = data.trainer().fit(spec, Specs.rpdg(1e-9, 60, 0), Monitor.NONE);

    assertThat(GatheredCurvature.suit(sum(data, spec), data.driverBytes())).isTrue();
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    NaiveModel naive = new NaiveModel(kind, rows, spec);
    double[] x = naive.point(fit.coefficients());
    double[] slopes = new double[x.length];
    naive.objective(x, slopes);
    for (int at = 0; at < x.length; at++) {
      int j = at % naive.stride() - 1;
      // The naive slope of column 0 is mostly a million times the intercept's.
      if (j > 0 && naive.scales()[j] > 0) {
        double room = 1e-5 + (x[at] == 0 ? penalty.l1() : 0);
        assertThat(x[at]).isGreaterThanOrEqualTo(lower);
        assertThat(slopes[at] / naive.scales()[j]).isBetween(-room, x[at] == lower ? 1e9 : room);
      }
    }
  }

  /**
   * Each kind of row has columns of its own. With a share p of the weight on one label and q on the
   * other, its best margin is {@code (p - q) |a|^2 / ridge}, within -1 and 1.
   */
  @Test
  void aHingeOnRepeatedOrthogonalRowsHasItsClosedForm() {
    int kinds = 150;
    double ridge = 0.05;
    double[][] x = new double[3 * kinds][10 * kinds];
    for (int j = 0; j < x[0].length; j++) {
      double value = random.nextDouble(0.5, 1.5);
      for (int copy = 0; copy < 3; copy++) {
        x[copy * kinds + j / 10][j] = value;
      }
    }
    Rows rows = Rows.of(x, random.ints(x.length, 0, 2).asDoubleStream().toArray());
    double optimum = 0;
    for (int kind = 0; kind < kinds; kind++) {
      double p = (rows.y()[kind] + rows.y()[kinds + kind] + rows.y()[2 * kinds + kind]) / x.length;
      double q = 3.0 / x.length - p;
      double length = Vectors.dot(x[kind], x[kind]);
      double margin = Math.max(-1, Math.min(1, (p - q) * length / ridge));
      optimum += p * (1 - margin) + q * (1 + margin) + ridge * margin * margin / length / 2;
    }
    PenaltySpec penalty = PenaltySpec.elasticNet(ridge, 0, PenaltySpec.Scaling.NONE);
    ModelSpec spec = new ModelSpec(Kind.HINGE.family, false, penalty, Bounds.NONE, null);

    LinearFit fit =
        rows.inMemory(4, Labels.BINARY, false)
            .trainer()
            .fit(spec, Specs.rpdg(1e-8, 40, 0), Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.outcome().last().objective()).isCloseTo(optimum, withinPercentage(1e-6));
  }

  /** Nearly every row lies at its kink, and some nearly repeat with another label. */
  @ParameterizedTest
  @EnumSource(names = {"HINGE", "QUANTILE"})
  void aWeakRidgeAtAKinkIsProvedInAFewPasses(Kind kind) {
    Rows rows = Rows.random(random, 600, 2500, 0.01, kind::label);
    Arrays.setAll(rows.weights(), i -> random.nextDouble(0.5, 2));
    Arrays.setAll(rows.offsets(), i -> random.nextDouble(-0.5, 0.5));
    for (int i = 0; i < 30; i++) {
      rows.x()[i] =
          Arrays.stream(rows.x()[100 + i]).map(v -> v * random.nextDouble(0.99, 1.01)).toArray();
    }
    ModelSpec spec = Specs.model(kind.family.loss().orElseThrow(), 1e-3, 0);

    LinearFit fit =
        rows.inMemory(4, kind.family.labels(), true)
            .trainer()
            .fit(spec, Specs.rpdg(1e-4, 50, 0), Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
  }

  @Test
  void rowsAreGatheredOnlyIfWideSparseAndSmallEnough() {
    ModelSpec ridge = Specs.model(new Logistic(), 0.1, 0);
    ModelSpec lasso = Specs.model(new Logistic(), 0.1, 1);
    MemoryData wide =
        Rows.random(random, 300, 1500, 0.01, Rows::coin).inMemory(2, Labels.BINARY, true);
    MemoryData tall =
        Rows.random(random, 3000, 1100, 0.01, Rows::coin).inMemory(2, Labels.BINARY, true);
    MemoryData dense =
        Rows.random(random, 30, 1500, 1, Rows::coin).inMemory(2, Labels.BINARY, true);
    MemoryData narrow =
        Rows.random(random, 300, 900, 0.01, Rows::coin).inMemory(2, Labels.BINARY, true);

    assertThat(GatheredCurvature.suit(sum(wide, ridge), 1 << 20)).isTrue();
    assertThat(GatheredCurvature.suit(sum(wide, ridge), 1 << 16)).isFalse();
    assertThat(GatheredCurvature.suit(sum(wide, Specs.model(new Logistic(), 0, 0)), 1 << 30))
        .isFalse();
    assertThat(GatheredCurvature.suit(sum(tall, lasso), 1 << 30)).isTrue();
    assertThat(GatheredCurvature.suit(sum(tall, ridge), 1 << 30)).isFalse();
    assertThat(GatheredCurvature.suit(sum(dense, lasso), 1 << 30)).isFalse();
    assertThat(GatheredCurvature.suit(sum(narrow, lasso), 1 << 30)).isFalse();
  }
}
