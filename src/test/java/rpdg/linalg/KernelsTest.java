package rpdg.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds both twins to naive loops, at widths on either side of every tile. */
class KernelsTest {
  private static final int COUNT = 11;
  private static final int FROM = 3;

  private final Random random = new Random(1);

  static Stream<Arguments> kernelsAndWidths() {
    return twins()
        .flatMap(k -> IntStream.of(1, 7, 8, 17, 64, 261).mapToObj(w -> Arguments.of(k, w)));
  }

  private double[] numbers(int length) {
    return random.doubles(length, -1, 1).toArray();
  }

  @ParameterizedTest
  @MethodSource("kernelsAndWidths")
  void productsWithRuns(Kernels kernels, int width) {
    int[] starts = {3 * width, 0, width, -1};
    double[] values = numbers(starts.length);
    double[] runs = numbers(4 * width);
    double[] factors = numbers(width);
    double[] products = new double[width];
    double[] sum = runs.clone();
    for (int e = 0; e < 3; e++) {
      for (int k = 0; k < width; k++) {
        products[k] += values[e] * runs[starts[e] + k];
        sum[starts[e] + k] += values[e] * factors[k];
      }
    }

    double[] gotProducts = numbers(width);
    kernels.gatherRuns(starts, values, 3, runs, gotProducts);
    kernels.scatterRuns(starts, values, 3, factors, runs);

    assertThat(gotProducts).containsExactly(products, within(1e-14));
    assertThat(runs).containsExactly(sum, within(1e-14));
  }

  @ParameterizedTest
  @MethodSource("kernelsAndWidths")
  void productsWithRows(Kernels kernels, int width) {
    double[] rows = numbers(FROM + COUNT * width);
    double[] x = numbers(1 + width);
    double[] weights = numbers(2 + COUNT);
    double[] products = weights.clone();
    double[] sum = x.clone();
    for (int r = 0; r < COUNT; r++) {
      for (int j = 0; j < width; j++) {
        products[2 + r] += rows[FROM + r * width + j] * x[1 + j];
        sum[1 + j] += weights[2 + r] * rows[FROM + r * width + j];
      }
    }

    double[] gotProducts = weights.clone();
    kernels.multiply(rows, FROM, COUNT, width, x, 1, gotProducts, 2, new double[Kernels.SCRATCH]);
    double[] gotSum = x.clone();
    kernels.addRows(rows, FROM, COUNT, width, weights, 2, gotSum, 1);

    assertThat(gotProducts).containsExactly(products, within(1e-13));
    assertThat(gotSum).containsExactly(sum, within(1e-13));
    assertThat(kernels.dot(rows, FROM, x, 1, width))
        .isCloseTo(products[2] - weights[2], within(1e-13));
  }

  @ParameterizedTest
  @MethodSource("kernelsAndWidths")
  void gramAddsTheUpperTriangle(Kernels kernels, int width) {
    int padded = Kernels.padded(width);
    int stride = Kernels.stride(width);
    int first = padded > Kernels.TILE ? Kernels.TILE : 0;
    double[] rows = numbers(COUNT * stride);
    double[] before = numbers(padded * stride);
    double[] out = before.clone();

    kernels.gram(rows, COUNT, first, padded, stride, out);

    for (int i = 0; i < padded; i++) {
      double[] expected = Arrays.copyOfRange(before, i * stride + i, i * stride + padded);
      for (int j = i; j < padded && i >= first; j++) {
        for (int r = 0; r < COUNT; r++) {
          expected[j - i] += rows[r * stride + i] * rows[r * stride + j];
        }
      }
      assertThat(Arrays.copyOfRange(out, i * stride + i, i * stride + padded))
          .containsExactly(expected, within(1e-13));
    }
  }

  static Stream<Kernels> twins() {
    return Stream.of(new PlainKernels(), new VectorKernels());
  }

  private static double worstUlps(double[] x, double[] got, DoubleUnaryOperator exact) {
    return IntStream.range(0, x.length)
        .mapToDouble(
            i -> Math.abs(got[i] - exact.applyAsDouble(x[i])) / Math.ulp(exact.applyAsDouble(x[i])))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("twins")
  void decayIsWithinTwoUlps(Kernels kernels) {
    double[] x =
        random
            .doubles(32_000, -40, Math.log(708))
            .map(e -> Math.copySign(Math.exp(e), random.nextGaussian()))
            .toArray();
    double[] edges = {0, 710, Double.NEGATIVE_INFINITY, Double.NaN};
    double[] out = new double[x.length];

    kernels.decay(x, x.length, out);
    assertThat(worstUlps(x, out, v -> StrictMath.exp(-Math.abs(v)))).isLessThanOrEqualTo(2);
    kernels.decay(Arrays.copyOf(edges, Kernels.TILE), edges.length, out);
    assertThat(Arrays.copyOf(out, edges.length)).isEqualTo(new double[] {1, 0, 0, Double.NaN});
  }

  @ParameterizedTest
  @MethodSource("twins")
  void log1pIsWithinTwoUlps(Kernels kernels) {
    double[] x = random.doubles(32_000).map(u -> Math.exp(-40 * u * u * u)).toArray();
    x[0] = 0;
    x[1] = 1;
    double[] out = new double[x.length];

    kernels.log1p(x, x.length, out);

    assertThat(worstUlps(x, out, StrictMath::log1p)).isLessThanOrEqualTo(2);
  }

  @ParameterizedTest
  @MethodSource("kernelsAndWidths")
  void wideningIsExact(Kernels kernels, int width) {
    byte[] bytes = new byte[FROM + width];
    random.nextBytes(bytes);
    float[] floats = new float[FROM + width];
    IntStream.range(0, floats.length).forEach(i -> floats[i] = random.nextFloat());
    double[] out = new double[width];

    kernels.widen(bytes, FROM, width, 128, out);
    assertThat(out)
        .isEqualTo(IntStream.range(0, width).mapToDouble(i -> bytes[FROM + i] + 128).toArray());
    kernels.widen(floats, FROM, width, out);
    assertThat(out)
        .isEqualTo(IntStream.range(0, width).mapToDouble(i -> floats[FROM + i]).toArray());
  }

  @ParameterizedTest
  @MethodSource("kernelsAndWidths")
  void momentsTakeInARow(Kernels kernels, int width) {
    double[] row = Arrays.stream(numbers(FROM + width)).map(v -> v > 0.5 ? 0 : v).toArray();
    double[] moments = numbers(6 * width);
    double[] expected = moments.clone();
    for (int j = 0; j < width; j++) {
      double value = row[FROM + j];
      expected[width + j] += 3 * (value - moments[j]);
      expected[2 * width + j] += 3 * Math.pow(value - moments[j], 2);
      expected[3 * width + j] = Math.min(value, moments[3 * width + j]);
      expected[4 * width + j] = Math.max(value, moments[4 * width + j]);
      expected[5 * width + j] += Math.abs(Math.signum(value));
    }

    kernels.addMoments(row, FROM, width, 3, moments);

    assertThat(moments).containsExactly(expected, within(1e-13));
  }
}
