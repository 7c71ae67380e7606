package rpdg.problem.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.testing.Families;

/** What the solver and its certificate assume of every loss. */
@ParameterizedClass
@MethodSource("losses")
record LossContractTest(Loss loss) {
  private static final double[] LABELS = {-3.5, 0, 0.25, 1, 2, 40};
  private static final double[] MARGINS = new Random(1).doubles(120, -6, 6).toArray();
  private static final double STEP = 1e-6;

  /** Naming a loss in {@link Losses} puts it under this suite. */
  static Stream<Loss> losses() {
    return Stream.of(
            Losses.ALL.stream()
                .flatMap(type -> type.with(LossParameter::byDefault).family().loss().stream()),
            DoubleStream.of(1.01, 1.99).<Loss>mapToObj(Tweedie::new),
            Families.all()
                .flatMap(r -> r.loss().family().loss().stream())
                .filter(loss -> loss.convex() && !loss.positiveMargins()),
            Stream.of(new Quantile(0.8), new LogCosh()),
            Stream.of(new Hinge(0.05), new Quantile(0.1, 0.3)))
        .<Loss>flatMap(some -> some)
        .distinct();
  }

  @Test
  void theSlopeIsTheDerivativeOfTheValue() {
    atEachPoint(
        (margin, label) -> {
          double rise = loss.value(margin + STEP, label) - loss.value(margin - STEP, label);
          double slope = loss.slope(margin, label);
          assertThat(rise / (2 * STEP)).as(at(margin, label)).isCloseTo(slope, near(slope, 1e-6));
        });
  }

  @Test
  void theCurvatureIsTheDerivativeOfTheSlope() {
    atEachPoint(
        (margin, label) -> {
          double rise = loss.slope(margin + STEP, label) - loss.slope(margin - STEP, label);
          double curvature = loss.curvature(margin, label);
          assertThat(rise / (2 * STEP))
              .as(at(margin, label))
              .isCloseTo(curvature, near(curvature, 1e-6));
        });
  }

  @Test
  void theFusedCallAgreesWithTheSeparateOnes() {
    atEachPoint(
        (margin, label) -> {
          Batch fused = fused(margin, label);
          double value = loss.value(margin, label);
          double slope = loss.slope(margin, label);
          assertThat(fused.values[1]).isCloseTo(value, near(value, 1e-13));
          assertThat(fused.margins[1]).isCloseTo(slope, near(slope, 1e-13));
        });
  }

  @Test
  void aLossThatAddsItsCurvaturesLiesNearTheLinesOfShiftedSlopes() {
    atEachPoint(
        (margin, label) -> {
          Batch rows = fused(margin, label);
          rows.weights[1] = 3;
          double[] sums = new double[2];
          loss.addCurvatures(rows, sums, 0);
          if (sums[0] == 0) {
            return;
          }
          double curvature = loss.curvature(margin, label);
          assertThat(sums[0] / 3).isCloseTo(curvature, near(curvature, 1e-13));
          assertThat(sums[1] / 3).isCloseTo(curvature * curvature, near(sums[1], 1e-13));
          for (double d : new double[] {-0.999, -0.1, 0.1, 0.999}) {
            double slope = loss.slope(margin, label) + d * curvature;
            assertThat(loss.value(margin, label) + loss.conjugate(slope, label) - slope * margin)
                .as(at(margin, label))
                .isLessThanOrEqualTo(d * d * curvature);
          }
        });
  }

  /** Evaluates a batch whose row 1 is the given one. */
  private Batch fused(double margin, double label) {
    Batch rows = new Batch(1);
    rows.count = 2;
    rows.labels[0] = label;
    rows.labels[1] = label;
    rows.margins[1] = margin;
    loss.valuesAndSlopes(rows);
    return rows;
  }

  @Test
  void fenchelYoungIsAnEqualityAtTheSlope() {
    atEachPoint(
        (margin, label) -> {
          double slope = loss.slope(margin, label);
          double sum = loss.value(margin, label) + loss.conjugate(slope, label);
          assertThat(sum).as(at(margin, label)).isCloseTo(slope * margin, near(sum, 1e-9));
        });
  }

  /** The certificate shrinks slopes towards 0 to make them feasible. */
  @Test
  void fenchelYoungHoldsForShrunkenSlopes() {
    atEachPoint(
        (margin, label) -> {
          for (double share : new double[] {1e-9, 0.3, 0.999}) {
            double slope = share * loss.slope(margin, label);
            double greatest =
                Arrays.stream(MARGINS)
                    .map(z -> slope * z - loss.value(z, label))
                    .max()
                    .orElseThrow();
            assertThat(loss.conjugate(slope, label))
                .as(at(margin, label))
                .isFinite()
                .isGreaterThanOrEqualTo(greatest - near(greatest, 1e-9).value);
          }
        });
  }

  @Test
  void theInfimumIsZero() {
    for (double label : labels()) {
      double low = -1e4;
      double high = 1e4;
      for (int i = 0; i < 100; i++) {
        double middle = (low + high) / 2;
        if (loss.slope(middle, label) >= 0) {
          high = middle;
        } else {
          low = middle;
        }
      }
      assertThat(loss.value(high, label)).as("label %s", label).isCloseTo(0, within(1e-12));
      assertThat(loss.conjugate(0, label)).as("label %s", label).isCloseTo(0, within(1e-12));
    }
  }

  @Test
  void maxCurvatureIsTheGreatestCurvature() {
    double greatest = 0;
    // Some curvatures grow only with the label.
    DoubleStream all = DoubleStream.concat(Arrays.stream(LABELS), DoubleStream.of(1e8));
    for (double label : all.filter(loss.labels()::accepts).toArray()) {
      for (double margin : IntStream.range(-5000, 5000).mapToDouble(i -> i / 100.0).toArray()) {
        double curvature = loss.curvature(margin, label);
        assertThat(curvature).isBetween(0.0, loss.maxCurvature());
        greatest = Math.max(greatest, curvature);
      }
    }
    assertThat(greatest).isGreaterThanOrEqualTo(Math.min(0.99 * loss.maxCurvature(), 1e6));
    assertThat(loss.curvatureRange()).isPositive();
  }

  /** The safeguard can reject an infinite objective, but NaN would poison the iterates. */
  @Test
  void hugeMarginsMayOverflowButNeverGiveNaN() {
    for (double label : labels()) {
      double previous = Double.NEGATIVE_INFINITY;
      for (double margin : new double[] {-1e300, -1e5, -750, -40, 40, 750, 1e5, 1e300}) {
        Batch fused = fused(margin, label);
        double slope = loss.slope(margin, label);
        assertThat(loss.value(margin, label) >= 0).as(at(margin, label)).isTrue();
        assertThat(fused.values[1] >= 0).as(at(margin, label)).isTrue();
        assertThat(loss.curvature(margin, label) >= 0).as(at(margin, label)).isTrue();
        assertThat(slope >= previous && fused.margins[1] >= previous)
            .as(at(margin, label))
            .isTrue();
        if (Double.isFinite(loss.maxCurvature()) && Math.abs(margin) < 1e9) {
          assertThat(loss.conjugate(slope, label)).isFinite();
        }
        previous = slope;
      }
    }
  }

  @Test
  void theFirstGuessIsFiniteForEveryMeanLabel() {
    for (double mean : labels()) {
      assertThat(loss.value(loss.constantMargin(mean), mean)).isFinite();
    }
  }

  @Test
  void itTravelsToExecutors() {
    assertThat(SerializationUtils.roundtrip(loss)).isEqualTo(loss);
  }

  private interface Check {
    void run(double margin, double label);
  }

  /** Margins both about 0 and about the label, where a regression loss bends. */
  private void atEachPoint(Check check) {
    for (double label : labels()) {
      for (double margin : MARGINS) {
        check.run(margin, label);
        check.run(loss.constantMargin(label) + margin / 50, label);
      }
    }
  }

  private double[] labels() {
    return Arrays.stream(LABELS).filter(loss.labels()::accepts).toArray();
  }

  private static Offset<Double> near(double size, double relative) {
    return within(relative * (1 + Math.abs(size)));
  }

  private static String at(double margin, double label) {
    return "margin " + margin + ", label " + label;
  }
}
