package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.NaiveModel.Kind;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Labels;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Each kind of input that can pass for converged, with an optimum that is known in closed form. */
class VerdictsTest {
  /** In two groups, a share of 1/5 and of 4/5 have the label 1. */
  private static final double[] FIFTHS = {1, 0, 0, 0, 0, 1, 1, 1, 1, 0};

  private static final double LOG_ODDS_RATIO = Math.log(16);

  private final Random random = new Random(14);

  /** Column 0 tells the groups apart. Further rows repeat the last but one. */
  private static Rows groups(int further, int width) {
    double[][] x = new double[FIFTHS.length + further][width];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      x[i][0] = i < 5 ? 0 : 1;
      y[i] = i < FIFTHS.length ? FIFTHS[i] : 1;
    }
    return Rows.of(x, y);
  }

  private static ModelSpec model(Kind kind, double l2, double... factors) {
    PenaltySpec penalty =
        new PenaltySpec(
            0, l2, PenaltySpec.Scaling.SAMPLE, factors.length == 0 ? null : factors, null);
    return new ModelSpec(kind.family, true, penalty, Bounds.NONE, null);
  }

  private static LinearFit fit(Rows rows, ModelSpec spec) {
    return fit(rows, spec, Specs.rpdg(1e-6), Monitor.NONE);
  }

  private static LinearFit fit(Rows rows, ModelSpec spec, SolverOptions options, Monitor monitor) {
    return rows.inMemory(2, spec.family().labels(), true).trainer().fit(spec, options, monitor);
  }

  private static double provenSlope(LinearFit fit, int column) {
    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    return fit.coefficients().get(0, column);
  }

  @ParameterizedTest
  @ValueSource(doubles = {99_999, 9.9e11, 3.4e38, 1e120})
  void aFarValueOnItsOwnSideChangesNothing(double far) {
    Rows rows = groups(1, 1);
    rows.x()[10][0] = far;

    assertThat(provenSlope(fit(rows, model(Kind.LOGISTIC, 0)), 0))
        .isCloseTo(LOG_ODDS_RATIO, within(1e-5));
    assertThat(provenSlope(fit(rows, model(Kind.HINGE, 0)), 0)).isCloseTo(2, within(1e-4));
    rows.x()[10][0] = -far;
    rows.y()[10] = 0;
    assertThat(provenSlope(fit(rows, model(Kind.POISSON, 0)), 0))
        .isCloseTo(Math.log(4), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {9.9e11, 3.4e38})
  void aFarValueOnTheWrongSideHoldsTheSlopeAtZero(double far) {
    Rows rows = groups(1, 1);
    rows.x()[10][0] = -far;
    LinearFit fit = fit(rows, model(Kind.LOGISTIC, 0));

    assertThat(provenSlope(fit, 0)).isCloseTo(0, within(1e-6));
    assertThat(fit.outcome().last().objective()).isCloseTo(Math.log(2) * 10 / 11, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"LOGISTIC, 16, 1e8", "LOGISTIC, 16, 1e11", "POISSON, 4, 1e9"})
  void columnsThatNearlyAgreeKeepTheirDifference(Kind kind, double ratio, double span) {
    double[][] x = new double[30][];
    double[] y = new double[30];
    Arrays.setAll(x, i -> new double[] {1.6e12 + span * Math.floorDiv(i, 10), 0});
    for (int i = 0; i < x.length; i++) {
      x[i][1] = x[i][0] + (i % 10 < 5 ? 7 : 9);
      y[i] = FIFTHS[i % 10];
    }
    LinearFit fit = fit(Rows.of(x, y), model(kind, 0));

    assertThat(provenSlope(fit, 1)).isCloseTo(Math.log(ratio) / 2, within(1e-4));
    assertThat(fit.warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void columnsThatTrulyAgreeAreNamed(Kind kind) {
    Rows rows = Rows.random(random, 80, 4, 1, kind::label);
    Arrays.stream(rows.x()).forEach(row -> row[3] = 1.8 * row[1] + 32);
    LinearFit fit = fit(rows, model(kind, 0));

    assertThat(provenSlope(fit, 3)).isBetween(-100.0, 100.0);
    assertThat(fit.warnings())
        .singleElement()
        .asString()
        .contains("relation between features 1 and 3 ");
  }

  @ParameterizedTest
  @CsvSource({"GAMMA, 1e-15", "POISSON, 1e-15", "TWEEDIE, 1e-90", "POISSON, 1e14", "GAMMA, 1e90"})
  void theLabelsUnitMovesOnlyTheInterceptOfALogLink(Kind kind, double unit) {
    Rows rows = groups(0, 1);
    Arrays.setAll(rows.y(), i -> unit * (i < 5 ? 1 : 7) * (1 + i % 5));

    assertThat(provenSlope(fit(rows, model(kind, 0)), 0)).isCloseTo(Math.log(7), within(1e-6));
  }

  @Test
  void vastCountsWithPoissonsOwnNoiseAreProvenUnderARidge() {
    Rows rows =
        Rows.random(
            random, 60, 2, 1, (draw, margin) -> Math.rint(2e12 + 1.4e6 * draw.nextGaussian()));

    assertThat(provenSlope(fit(rows, model(Kind.POISSON, 0.1)), 0)).isCloseTo(0, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"QUANTILE, 0, 1e10", "QUANTILE, 1e-3, -1e40", "HUBER, 0, 1e40", "HUBER, 1e-3, 1e10"})
  void aFarLabelDoesNotLoosenTheTolerance(Kind kind, double l2, double far) {
    double[][] x = IntStream.range(0, 30).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Rows rows = Rows.of(x, Arrays.stream(x).mapToDouble(row -> 4 - 3 * row[0]).toArray());
    rows.y()[11] = far;
    LinearFit fit = fit(rows, model(kind, l2));

    assertThat(provenSlope(fit, 0)).isCloseTo(-3, within(1e-4));
    assertThat(fit.coefficients().intercepts()[0]).isCloseTo(4, within(1e-3));
  }

  @Test
  void aRowThatIsFittedFromAfarMakesNoExactFit() {
    Rows rows = groups(1, 2);
    rows.x()[10][1] = 1;
    rows.y()[10] = 1e11;

    assertThat(provenSlope(fit(rows, model(Kind.SQUARED, 0)), 0)).isCloseTo(0.6, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-250, 1e130})
  void theWeightsUnitChangesNothing(double unit) {
    Rows rows = groups(0, 1);
    Arrays.fill(rows.weights(), unit);

    // The mean loss has the curvature 1/4 in the slope, and the unbiased variance is 5/18.
    assertThat(provenSlope(fit(rows, model(Kind.SQUARED, 0.9)), 0)).isCloseTo(0.3, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e8, 1e18})
  void oneHeavyRowPinsTheLineAndTheOthersTurnIt(double weight) {
    Rows rows = groups(0, 1);
    rows.weights()[7] = weight;
    // Through (1, 1), five rows at 0 with the mean 1/5 ask for 4/5. The unbiased variance is 5/18.
    LinearFit fit = fit(rows, model(Kind.SQUARED, 18 / weight));

    assertThat(provenSlope(fit, 0)).isCloseTo(0.4, within(1e-3));
  }

  @Test
  void weightsBeyondRoundingAreNamed() {
    Rows rows = Rows.random(random, 40, 2, 1, Rows::noisy);
    rows.weights()[3] = 1e60;
    LinearFit fit = fit(rows, model(Kind.SQUARED, 0));

    assertThat(fit.outcome().stopReason().converged()).isFalse();
    assertThat(fit.warnings())
        .anyMatch(text -> text.contains("the weights run from 1.00 to 1.00e+60"));
  }

  @Test
  void aColumnWhoseSquaresVanishIsRefused() {
    Rows rows = groups(0, 1);
    Arrays.stream(rows.x()).forEach(row -> row[0] *= 1e-200);

    assertThatThrownBy(() -> fit(rows, model(Kind.LOGISTIC, 0)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("values of feature 0");
  }

  /** Columns 2 to 4 are all the levels of a category. */
  @ParameterizedTest
  @CsvSource({"LOGISTIC, 0", "LOGISTIC, 0.1", "POISSON, 0", "TWEEDIE, 0.1", "MULTINOMIAL, 0"})
  void aLevelOfOneLabelIsNamed(Kind kind, double l2) {
    Rows rows = Rows.random(random, 200, 5, 1, kind::label);
    for (int i = 0; i < rows.size(); i++) {
      Arrays.fill(rows.x()[i], 2, 5, 0);
      rows.x()[i][i < 6 ? 3 : 2 + 2 * (i % 2)] = 1;
      rows.y()[i] = i < 6 ? 0 : rows.y()[i];
    }
    LinearFit fit = fit(rows, model(kind, l2, 1, 1, 0, 0, 0));

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(fit.warnings()).singleElement().asString().contains("separated by feature 3 ");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGISTIC", "HINGE", "SQUARED_HINGE"})
  void aFreeColumnThatSeparatesAllRowsIsNamed(Kind kind) {
    Rows rows = Rows.random(random, 100, 3, 1, kind::label);
    IntStream.range(0, rows.size()).forEach(i -> rows.x()[i][1] = 5 + rows.y()[i] + i / 200.0);
    LinearFit fit = fit(rows, model(kind, 0.1, 1, 0, 1));

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(fit.warnings()).singleElement().asString().contains("chiefly by feature 1 ");
    assertThat(fit.outcome().last().passes()).isLessThan(200);
  }

  /** Each of 2,200 further columns is 1 in a row of either label, and so has the optimum 0. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEstimateOfAWideFitIsCheckedWhereItMisleads(boolean twins) {
    int filler = 2200;
    int width = filler + 2;
    MemoryData data =
        new MemoryData(
            4 * filler + 21,
            2,
            Labels.BINARY,
            true,
            (reader, i) -> {
              int at = i - 4 * filler;
              if (at < 0) {
                reader.addSparse(new int[] {i / 4}, new double[] {1}, 1, width, i % 2, 1, 0);
                return;
              }
              // Rows of their own, which weigh as much as all others.
              double group = at % 10 < 5 ? -1 : 1;
              double common = at < 10 ? 1e9 : -1e9;
              double[] values =
                  twins
                      ? new double[] {common, common + group}
                      : new double[] {0, at == 20 ? 1e12 : group};
              double weight = at < 20 ? 440 : twins ? 0 : 1;
              reader.addSparse(
                  new int[] {filler, filler + 1}, values, 2, width, FIFTHS[at % 10], weight, 0);
            });
    LinearFit fit = data.trainer().fit(model(Kind.LOGISTIC, 0), Specs.rpdg(1e-6), Monitor.NONE);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.ESTIMATE);
    assertThat(fit.coefficients().get(0, filler + 1)).isCloseTo(Math.log(4), within(1e-2));
  }

  @ParameterizedTest
  @EnumSource(names = {"HINGE", "HUBER", "LOGISTIC"})
  void everyBudgetEndsOnTheBestPointSeen(Kind kind) {
    Rows rows = Rows.random(random, 60, 4, 1, kind::label);
    for (int passes = 1; passes < 90; passes += 1 + passes / 20) {
      Outcome outcome =
          fit(rows, model(kind, 0), Specs.rpdg(1e-6, passes, 0), Monitor.NONE).outcome();

      assertThat(outcome.last().passes()).isLessThanOrEqualTo(passes);
      assertThat(outcome.trace())
          .allMatch(stage -> stage.objective() >= outcome.last().objective() * (1 - 1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"QUANTILE", "LOGISTIC"})
  void exactStagesResumeToTheSameBits(Kind kind) {
    Rows rows = Rows.random(random, 60, 3, 1, kind::label);
    Arrays.stream(rows.x()).forEach(row -> row[1] = row[0] + 1e-9 * row[1]);
    List<Checkpoint> saved = new ArrayList<>();
    LinearFit whole =
        fit(rows, model(kind, 0), Specs.rpdg(1e-6), AdaptiveScheduleTest.keeper(saved));

    assertThat(saved)
        .anyMatch(checkpoint -> checkpoint.state().containsKey("schedule.exact.loop.current"));
    for (Checkpoint checkpoint : saved) {
      LinearFit resumed =
          fit(rows, model(kind, 0), Specs.rpdg(1e-6), AdaptiveScheduleTest.resumer(checkpoint));
      assertThat(resumed.coefficients().values()).isDeepEqualTo(whole.coefficients().values());
    }
  }
}
