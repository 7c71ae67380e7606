package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Ridge fits of rows like text. A naive gradient bounds their error, by strong convexity. */
class SmoothAscentTest {
  private static final double TOLERANCE = 1e-7;

  private final Random random = new Random(23);

  /** Some rows are empty, and some repeat another exactly or nearly, each with its own label. */
  private Rows text(Kind kind) {
    Rows rows = Rows.random(random, 400, 4500, 0.004, kind::label);
    Arrays.setAll(rows.weights(), i -> random.nextDouble(0.5, 2));
    Arrays.setAll(rows.offsets(), i -> i < 200 ? 0 : random.nextDouble(-0.5, 0.5));
    for (int i = 0; i < 60; i++) {
      double noise = i < 30 ? 0 : 0.01;
      rows.x()[i] =
          Arrays.stream(rows.x()[100 + i / 2])
              .map(value -> value * (1 + noise * random.nextGaussian()))
              .toArray();
    }
    IntStream.range(60, 65).forEach(i -> Arrays.fill(rows.x()[i], 0));
    return rows;
  }

  /** Returns the passes. */
  private static double fit(Kind kind, Rows rows, double ridge, boolean intercept) {
    PenaltySpec penalty = PenaltySpec.elasticNet(ridge, 0, PenaltySpec.Scaling.SAMPLE);
    ModelSpec spec = new ModelSpec(kind.family, intercept, penalty, Bounds.NONE, null);

    LinearFit fit =
        rows.inMemory(4, kind.family.labels(), intercept)
            .trainer()
            .fit(spec, Specs.rpdg(TOLERANCE), Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    NaiveModel naive = new NaiveModel(kind, rows, spec);
    double[] x = naive.point(fit.coefficients());
    double[] slopes = new double[x.length];
    double objective = naive.objective(x, slopes);
    double error = 0;
    for (int at = 0; at < x.length; at++) {
      int j = at % naive.stride() - 1;
      if (j >= 0 && naive.scales()[j] > 0) {
        error += Math.pow(slopes[at] / naive.scales()[j], 2) / (2 * ridge);
      }
    }
    // This bound is for the intercepts as they are, and the fit's own is for the best ones.
    assertThat(error).isLessThan(2 * TOLERANCE * objective);
    return fit.outcome().last().passes();
  }

  @ParameterizedTest
  @CsvSource({
    "LOGISTIC, 1e-4, true",
    "LOGISTIC, 1e-4, false",
    "LOGISTIC, 100, true",
    "MULTINOMIAL, 1e-4, true",
    "MULTINOMIAL, 1e-2, false",
    "MULTINOMIAL, 100, true",
    "SQUARED, 1e-2, true",
    "SQUARED_HINGE, 1e-2, true",
    "POISSON, 1e-2, true",
    "GAMMA, 1e-2, true",
    "TWEEDIE, 1e-2, false"
  })
  void nearlyOrthogonalRowsTakeOneStepOrTwo(Kind kind, double ridge, boolean intercept) {
    assertThat(fit(kind, text(kind), ridge, intercept)).isLessThanOrEqualTo(6);
  }

  /** No two of these rows agree, but many add up to 0 in threes. */
  private Rows dependent() {
    Rows rows = text(Kind.SQUARED);
    for (int i = 200; i < 350; i += 3) {
      double[] first = rows.x()[i];
      double[] second = rows.x()[i + 1];
      Arrays.setAll(rows.x()[i + 2], j -> -first[j] - second[j]);
    }
    return rows;
  }

  @Test
  void newtonStepsFinishWhatTheAscentCannot() {
    assertThat(fit(Kind.SQUARED, dependent(), 1e-4, true)).isBetween(7.0, 40.0);
  }

  @Test
  void aResumeBeforeOrAfterTheAscentGivesUpEndsOnTheSameBits() {
    LinearTrainer trainer = dependent().inMemory(4, Labels.REAL, true).trainer();
    ModelSpec spec = Specs.model(new Squared(), 1e-4, 0);
    List<Checkpoint> saved = new ArrayList<>();
    LinearFit whole = trainer.fit(spec, Specs.rpdg(TOLERANCE), AdaptiveScheduleTest.keeper(saved));

    for (Checkpoint checkpoint : saved.subList(0, 3)) {
      LinearFit resumed =
          trainer.fit(spec, Specs.rpdg(TOLERANCE), AdaptiveScheduleTest.resumer(checkpoint));
      assertThat(resumed.coefficients().values()).isDeepEqualTo(whole.coefficients().values());
    }
  }
}
