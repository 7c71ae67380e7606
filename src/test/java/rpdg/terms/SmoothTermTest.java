package rpdg.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.curve.Axis;
import rpdg.terms.curve.CurveForm;
import rpdg.terms.curve.Piecewise;
import rpdg.terms.curve.ValueCounts;

/** A smooth's features and roughness, against their definitions. */
class SmoothTermTest {
  private static final int STEPS = 20_000;

  /** Even values, skewed ones, a heap at 0, a far outlier, or very few. */
  private static ValueCounts values(int seed) {
    Random random = new Random(seed);
    SortedMap<Double, Double> counts = new TreeMap<>();
    for (int row = 0; row < 500; row++) {
      double value =
          switch (seed % 5) {
            case 0 -> random.nextDouble(3, 40);
            case 1 -> Math.exp(3 * random.nextGaussian());
            case 2 -> Math.max(0, random.nextGaussian() - 1);
            case 3 -> row == 0 ? 99_999 : random.nextInt(18, 90);
            default -> random.nextInt(2 + seed / 5);
          };
      counts.merge(value, 1.0, Double::sum);
    }
    return new ValueCounts(counts);
  }

  private static double[] at(Piecewise functions, int count, double place) {
    int interval = functions.interval(place);
    double[] values = new double[count];
    for (int function : functions.present(interval)) {
      values[function] = functions.value(function, interval, functions.way(interval, place));
    }
    return values;
  }

  private static double[] mean(Piecewise functions, int count, Axis axis, ValueCounts values) {
    double[] mean = new double[count];
    for (int i = 0; i < values.size(); i++) {
      Vectors.axpy(values.rows(i) / 500, at(functions, count, axis.place(values.value(i))), mean);
    }
    return mean;
  }

  private static SmoothTerm term(Axis axis, ValueCounts values, CurveForm form) {
    List<Double> means =
        Arrays.stream(mean(axis.splines(), axis.functions(), axis, values))
            .map(Math::abs)
            .boxed()
            .toList();
    Variable x = new Variable("x", Variable.Content.NUMBERS, Spelling.PLAIN);
    return new SmoothTerm("s(x)", Quantity.of(x), 0, axis, form, means);
  }

  /** The curve of some coefficients, over the share of the way from the first knot to the last. */
  private static DoubleUnaryOperator curve(SmoothTerm term, double[] coefficients) {
    Piecewise features = term.features();
    List<Double> knots = term.axis().knots();
    double span = knots.get(knots.size() - 1) - knots.get(0);
    return way -> Vectors.dot(coefficients, at(features, term.width(), knots.get(0) + way * span));
  }

  static IntStream seeds() {
    return IntStream.range(0, 15);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theFeaturesAreCentredAndSpanTheSplines(int seed) {
    ValueCounts values = values(seed);
    for (Axis axis : List.of(Axis.of(values, 12, 3), Axis.ofCycle(values, 9, 3, 7.5))) {
      for (CurveForm form : CurveForm.values()) {
        SmoothTerm term = term(axis, values, form);
        Piecewise features = term.features();

        assertThat(mean(features, term.width(), axis, values))
            .containsExactly(new double[term.width()], within(1e-12));
        assertThat(
                new SingularValueDecomposition(MatrixUtils.createRealMatrix(features.products(0)))
                    .getRank())
            .isEqualTo(axis.functions() - 1);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void thePenaltyIsTheIntegralOfTheSquaredSecondDerivative(int seed) {
    ValueCounts values = values(seed);
    for (CurveForm form : CurveForm.values()) {
      SmoothTerm term = term(Axis.of(values, 10, 3), values, form);
      double[] b = new Random(seed).doubles(term.width(), -1, 1).toArray();
      DoubleUnaryOperator f = curve(term, b);
      double h = 1.0 / STEPS;
      double integral = 0;
      for (int i = 0; i < STEPS; i++) {
        double left = f.applyAsDouble(i * h);
        double right = f.applyAsDouble((i + 1) * h);
        double bend = (left - 2 * f.applyAsDouble((i + 0.5) * h) + right) / (h * h / 4);
        double slope = form == CurveForm.DEPARTURE ? (right - left) / h : 0;
        integral += h * (bend * bend + 2 * slope * slope);
      }

      ParameterBlock block = Roughness.of(new Design(List.of(term))).get(0);

      assertThat(2 * block.quadratic().value(b))
          .isCloseTo(integral, within(1e-3 * integral + 1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aCurveGoesOnStraightAndThenStaysLevel(int seed) {
    ValueCounts values = values(seed);
    SmoothTerm term = term(Axis.of(values, 8, 3), values, CurveForm.FREE);
    DoubleUnaryOperator f = curve(term, new Random(seed).doubles(term.width()).toArray());

    for (int end = 0; end <= 1; end++) {
      double out = 2 * end - 1;
      double slope = (f.applyAsDouble(end) - f.applyAsDouble(end - out * 1e-8)) / 1e-8;
      for (double beyond : new double[] {0.1, 0.25, 3, 1e12}) {
        assertThat(f.applyAsDouble(end + out * beyond))
            .isCloseTo(
                f.applyAsDouble(end) + slope * Math.min(0.25, beyond),
                within(1e-4 * (1 + Math.abs(slope))));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void positiveStepsNeverFall(int seed) {
    ValueCounts values = values(seed);
    SmoothTerm term = term(Axis.of(values, 20, 3), values, CurveForm.INCREASING);
    DoubleUnaryOperator f =
        curve(
            term, new Random(seed).doubles(term.width(), -1, 1).map(b -> Math.max(0, b)).toArray());

    assertThat(
            IntStream.range(-500, 1500)
                .mapToDouble(i -> f.applyAsDouble((i + 1) / 1e3) - f.applyAsDouble(i / 1e3))
                .min()
                .orElseThrow())
        .isGreaterThan(-1e-12);
  }

  @Test
  void aCycleJoinsUpWithItsSlope() {
    ValueCounts values = values(0);
    Axis axis = Axis.ofCycle(values, 7, 3, 24);
    DoubleUnaryOperator f =
        curve(term(axis, values, CurveForm.FREE), new Random(1).doubles(6).toArray());

    assertThat(axis.place(-1)).isEqualTo(axis.place(47)).isEqualTo(23);
    assertThat(f.applyAsDouble(1)).isCloseTo(f.applyAsDouble(0), within(1e-12));
    assertThat(f.applyAsDouble(1) - f.applyAsDouble(1 - 1e-6))
        .isCloseTo(f.applyAsDouble(1e-6) - f.applyAsDouble(0), within(1e-9));
  }
}
