package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Interleaving;
import rpdg.linalg.Vectors;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.curvature.CurvaturePlan;
import rpdg.linear.curvature.HessianBlocks;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;

/** Holds the sweeps to naive loops, at every layout and value type. */
class SweepTest {
  private enum Type {
    ONES,
    BYTES,
    SIGNED_BYTES,
    FLOATS,
    DOUBLES;

    DoubleUnaryOperator rounding() {
      return switch (this) {
        case ONES -> v -> 1;
        case BYTES -> v -> Math.min(255, Math.floor(Math.abs(60 * v)));
        case SIGNED_BYTES -> v -> Math.floor(10 * v);
        case FLOATS -> v -> (float) v;
        case DOUBLES -> v -> v;
      };
    }
  }

  private final Random random = new Random(3);

  static Stream<Arguments> layouts() {
    return Stream.of(Type.values())
        .flatMap(type -> Stream.of(Arguments.of(type, 0.08), Arguments.of(type, 0.9)));
  }

  private Rows rows(Kind kind, Type type, double density) {
    Rows rows = Rows.random(random, 701, 19, density, kind::label);
    for (double[] row : rows.x()) {
      Arrays.setAll(row, j -> row[j] == 0 ? 0 : type.rounding().applyAsDouble(row[j]));
    }
    Arrays.setAll(rows.weights(), i -> random.nextDouble(0.5, 2));
    Arrays.setAll(rows.offsets(), i -> random.nextDouble(-1, 1));
    return rows;
  }

  /** A model on stored, centred columns, beside the same on the rows as they are. */
  private record Pair(LinearSum sum, NaiveModel naive) {
    static Pair of(Kind kind, Rows rows, boolean intercept) {
      PenaltySpec none = PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE);
      ModelSpec spec = new ModelSpec(kind.family, intercept, none, Bounds.NONE, null);
      MemoryData data = rows.inMemory(2, kind.family.labels(), intercept);
      return new Pair(
          new LinearSum(new Coordinates(data.table(), spec), data, 2),
          new NaiveModel(kind, rows, spec));
    }

    double[] naivePoint(double[] x) {
      return naive.point(sum.coordinates().toModel(x));
    }

    /** The naive derivative at x along a direction. Points map linearly, so directions do. */
    double slope(double[] x, double[] direction) {
      double[] gradient = new double[x.length];
      naive.objective(naivePoint(x), gradient);
      return Vectors.dot(gradient, naivePoint(direction));
    }

    /** The naive second derivative at x along two directions, by central differences. */
    double bend(double[] x, double[] u, double[] v) {
      return (slope(Vectors.plus(x, 1e-5, v), u) - slope(Vectors.plus(x, -1e-5, v), u)) / 2e-5;
    }
  }

  private double[] point(Pair pair) {
    double[] ranges = pair.sum.scales().ranges();
    return IntStream.range(0, pair.sum.layout().dimension())
        .mapToDouble(j -> random.nextDouble(0.1, 0.6) / ranges[j % ranges.length])
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void valueGradientAndChange(Type type, double density) {
    for (Kind kind : new Kind[] {Kind.LOGISTIC, Kind.MULTINOMIAL, Kind.HUBER}) {
      Pair pair = Pair.of(kind, rows(kind, type, density), true);
      double[] x = point(pair);
      double[] other = point(pair);
      double[] direction = point(pair);
      double[] change = pair.sum.gradientChange(0, x, other);
      Vectors.axpy(1, pair.sum.gradientChange(1, x, other), change);

      assertThat(pair.sum.lossAt(x).value())
          .isCloseTo(pair.naive.objective(pair.naivePoint(x), new double[x.length]), within(1e-12));
      assertThat(Vectors.dot(pair.sum.lossAt(x).gradient(), direction))
          .isCloseTo(pair.slope(x, direction), within(1e-12));
      assertThat(Vectors.dot(change, direction))
          .isCloseTo(pair.slope(other, direction) - pair.slope(x, direction), within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void curvatureIsTheDerivativeOfTheGradient(Type type, double density) {
    for (Kind kind : new Kind[] {Kind.LOGISTIC, Kind.MULTINOMIAL}) {
      for (boolean intercept : new boolean[] {true, false}) {
        Pair pair = Pair.of(kind, rows(kind, type, density), intercept);
        double[] x = point(pair);
        for (int at = 0; !intercept && at < x.length; at += pair.sum.layout().stride()) {
          x[at] = 0;
        }

        HessianBlocks curvature = CurvaturePlan.usual(pair.sum).read(pair.sum.lossAt(x), 0, 1);

        int n = x.length;
        double[] u = point(pair);
        double[] v = point(pair);
        double[] block = curvature.blocks()[0];
        assertThat(form(u, block, v)).isCloseTo(pair.bend(x, u, v), within(1e-8));
        assertThat(curvature.diagonal())
            .containsExactly(
                IntStream.range(0, n).mapToDouble(j -> block[j * n + j]).toArray(), within(1e-9));
      }
    }
  }

  @Test
  void tooManyCoefficientsForOneBlockGetABlockForEachClass() {
    int stride = 801;
    Rows rows = Rows.random(random, 1000, stride - 1, 0.02, Kind.MULTINOMIAL::label);
    Pair pair = Pair.of(Kind.MULTINOMIAL, rows, true);
    double[] x = point(pair);

    HessianBlocks curvature = CurvaturePlan.usual(pair.sum).read(pair.sum.lossAt(x), 0, 1);

    assertThat(curvature.blocks()).hasNumberOfRows(3);
    for (int k = 0; k < 3; k++) {
      double[] part = random.doubles(stride, -0.3, 0.3).toArray();
      double[] u = new double[x.length];
      System.arraycopy(part, 0, u, k * stride, stride);
      assertThat(form(part, curvature.blocks()[k], part))
          .isCloseTo(pair.bend(x, u, u), within(1e-8));
    }
  }

  /** Wide enough for the classes to be interleaved. */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1})
  void aWideMultinomialModelHasTheNaiveGradientAndDiagonal(double density) {
    Pair pair =
        Pair.of(
            Kind.MULTINOMIAL,
            Rows.random(random, 40, 4200, density, Kind.MULTINOMIAL::label),
            true);
    double[] x = Vectors.times(0.05, point(pair));
    double[] direction = point(pair);
    double[] unit = new double[x.length];
    int index = pair.sum.layout().stride() + 7;
    unit[index] = 1;

    LossEvaluation evaluation = pair.sum.lossAt(x);

    assertThat(Interleaving.applies(3, pair.sum.layout().stride())).isTrue();
    assertThat(Vectors.dot(evaluation.gradient(), direction))
        .isCloseTo(pair.slope(x, direction), within(1e-10));
    assertThat(CurvaturePlan.usual(pair.sum).read(evaluation, 0, 1).diagonal()[index])
        .isCloseTo(pair.bend(x, unit, unit), within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGISTIC", "MULTINOMIAL", "HUBER"})
  void onePassGivesTheLossAllAlongALine(Kind kind) {
    Pair pair = Pair.of(kind, rows(kind, Type.DOUBLES, 0.3), true);
    double[] from = point(pair);
    double[] to = Vectors.plus(from, 1, point(pair));
    double[] lengths = {0.1, 1, 3};

    double[] values = pair.sum.lossAlong(from, to, lengths);

    assertThat(pair.sum.work().passes()).isEqualTo(1);
    for (int l = 0; l < lengths.length; l++) {
      double[] x = pair.naivePoint(Vectors.between(from, to, lengths[l]));
      assertThat(values[l]).isCloseTo(pair.naive.objective(x, new double[x.length]), within(1e-11));
    }
  }

  private static double form(double[] u, double[] matrix, double[] v) {
    int n = u.length;
    return IntStream.range(0, n * n).mapToDouble(at -> u[at / n] * matrix[at] * v[at % n]).sum();
  }

  @Test
  void aSampledBlockIsCloseToTheExactDiagonalEvenForARareColumn() {
    Rows rows = Rows.random(random, 30_000, 60, 1, Rows::coin);
    IntStream.range(0, rows.size()).forEach(i -> rows.x()[i][0] = i % 10_000 == 0 ? 1 : 0);
    Pair pair = Pair.of(Kind.LOGISTIC, rows, true);

    HessianBlocks curvature =
        CurvaturePlan.usual(pair.sum).read(pair.sum.lossAt(new double[61]), 0, 1);

    assertThat(pair.sum.work().passes()).isStrictlyBetween(2.0, 2.6);
    for (int j = 0; j < 61; j++) {
      assertThat(curvature.blocks()[0][j * 61 + j] / curvature.diagonal()[j]).isBetween(0.9, 1.1);
    }
  }

  @Test
  void deviationsSurviveALargeMean() {
    Rows rows = rows(Kind.SQUARED, Type.SIGNED_BYTES, 0.3);
    double expected = NaiveModel.deviation(rows, 4);
    Arrays.stream(rows.x()).forEach(row -> row[4] += 1e9);

    ColumnStatistics table = rows.inMemory(3, Kind.SQUARED.family.labels(), true).table();

    int stored = Arrays.stream(table.columns()).boxed().toList().indexOf(4);
    assertThat(table.sampleStd(stored)).isCloseTo(expected, within(1e-7));
  }
}
