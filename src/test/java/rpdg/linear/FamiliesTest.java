package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.Families;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

/** Generalised linear models under every link, at the default tolerance. */
class FamiliesTest {
  private static final SolverOptions USUAL = Specs.rpdg(SolverOptions.SMOOTH_TOLERANCE);
  private static final Family ESTIMATED = Family.of(NegativeBinomial.of(LossParameter.ESTIMATE));

  private static LinearFit fit(Rows rows, Family family, boolean intercept, double ridge) {
    return fit(rows, family, intercept, ridge, USUAL);
  }

  private static LinearFit fit(
      Rows rows, Family family, boolean intercept, double ridge, SolverOptions options) {
    PenaltySpec penalty = PenaltySpec.elasticNet(ridge, 0, PenaltySpec.Scaling.NONE);
    return rows.inMemory(2, family.labels(), intercept)
        .trainer()
        .fit(new ModelSpec(family, intercept, penalty, Bounds.NONE, null), options, Monitor.NONE);
  }

  private static Family family(String loss, String link) {
    return new LossChoice(loss, 0, MeanLink.named(link)).family();
  }

  private static Rows line(double[] x, double... y) {
    return Rows.of(Arrays.stream(x).mapToObj(v -> new double[] {v}).toArray(double[][]::new), y);
  }

  @ParameterizedTest
  @MethodSource("rpdg.testing.Families#all")
  void agreesWithR(Families.ByR r) {
    Family family = r.loss().family();
    LinearFit fit = fit(r.rows(), family, r.intercept(), 0);
    Coefficients model = fit.coefficients();
    double[] found =
        DoubleStream.concat(
                Arrays.stream(model.intercepts()).filter(unused -> r.intercept()),
                IntStream.range(0, model.width()).mapToDouble(j -> model.get(0, j)))
            .toArray();

    assertThat(fit.outcome().stopReason())
        .isEqualTo(family.convex() ? StopReason.GAP : StopReason.ESTIMATE);
    assertThat(found).containsExactly(r.coefficients(), within(1e-6));
    assertThat(fit.outcome().last().objective() * 2 * Arrays.stream(r.rows().weights()).sum())
        .isCloseTo(r.deviance(), withinPercentage(1e-4));
    if (r.theta() > 0) {
      assertThat(model.scale()).isCloseTo(r.theta(), within(1e-6));
    }
    assertThat(Double.isNaN(fit.outcome().last().gap())).isEqualTo(!family.convex());
    assertThat(fit.warnings()).hasSize(family.convex() ? 0 : 1);
  }

  @Test
  void aPenaltyProvesNothingWhereThePairIsNotConvex() {
    Rows rows = line(new double[] {0, 1, 2, 3}, 1, 3, 2, 6);
    LinearFit fit = fit(rows, family("gamma", "identity"), true, 0.1);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.ESTIMATE);
    assertThat(fit.outcome().trace()).allMatch(stage -> Double.isNaN(stage.gap()));
    assertThat(fit.warnings()).singleElement().asString().contains("not convex", "no proof");
  }

  /** By symmetry the flat model has no slope, yet tilting it either way lowers the deviance. */
  @Test
  void aSaddleIsNoOptimum() {
    Rows rows = line(new double[] {-1, 0, 1}, 0.1, 10, 0.1);
    LinearFit fit = fit(rows, family("gamma", "identity"), true, 0);

    double flat = (2 * Math.log(34) + Math.log(0.34)) / 3;
    assertThat(fit.outcome().stopReason().converged())
        .isEqualTo(fit.outcome().last().objective() < 0.99 * flat);
  }

  /**
   * The zeros pull the line to the edge at x = 0. Through the origin, Poisson's likeliest slope is
   * the sum of the labels over that of x.
   */
  @ParameterizedTest
  @CsvSource({"0", "1e-9"})
  void provesAnOptimumOnTheEdgeOfTheDomain(double ridge) {
    Rows rows = line(new double[] {0, 0, 1, 2, 3, 4}, 0, 0, 0, 1, 5, 14);
    LinearFit fit = fit(rows, family("poisson", "identity"), true, ridge);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().get(0, 0)).isCloseTo(2, within(1e-5));
    assertThat(fit.coefficients().intercepts()[0]).isStrictlyBetween(0.0, 1e-5);
    assertThat(fit.warnings()).singleElement().asString().contains("on the edge");
  }

  @Test
  void refusesRowsThatNoModelKeepsInTheDomain() {
    Rows rows = line(new double[] {-1, 1, 2}, 1, 2, 3);

    assertThatThrownBy(() -> fit(rows, family("gamma", "inverse"), false, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("margin above 0", "Fit an intercept");
  }

  @ParameterizedTest
  @CsvSource({"logit", "probit", "cloglog"})
  void namesSeparation(String link) {
    Family family = family("binomial", link);
    LinearFit whole = fit(line(new double[] {0, 1, 2, 3}, 0, 0, 1, 1), family, true, 0);
    LinearFit partial = fit(line(new double[] {0, 0, 1, 1}, 0.2, 0.6, 1, 1), family, true, 0);

    assertThat(whole.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(partial.outcome().stopReason()).isEqualTo(StopReason.SEPARABLE);
    assertThat(partial.warnings()).singleElement().asString().contains("feature 0");
    assertThat(MeanLink.named(link).mean(partial.coefficients().intercepts()[0]))
        .isCloseTo(0.4, within(1e-6));
  }

  /** The variance is below the mean in both groups, whose means are 5 and 10. */
  @Test
  void saysWhenThetaIsInfinite() {
    LinearFit fit = fit(line(new double[] {0, 0, 1, 1}, 4, 6, 9, 11), ESTIMATED, true, 0);

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().get(0, 0)).isCloseTo(Math.log(2), within(1e-6));
    assertThat(fit.coefficients().scale()).isGreaterThan(1e7);
    assertThat(fit.warnings()).singleElement().asString().contains("Poisson");
  }

  @Test
  void underAnyBudgetAConvergedFitHasRsTheta() {
    Families.ByR r = Families.all().filter(each -> each.theta() > 0).findFirst().orElseThrow();
    double needed = fit(r.rows(), ESTIMATED, true, 0).outcome().last().passes();

    for (int passes = 2; passes <= needed + 1; passes++) {
      LinearFit fit = fit(r.rows(), ESTIMATED, true, 0, USUAL.withMaxPasses(passes));
      assertThat(fit.outcome().last().passes()).isLessThanOrEqualTo(passes);
      if (fit.outcome().stopReason() != StopReason.MAX_PASSES) {
        assertThat(fit.coefficients().scale()).isCloseTo(r.theta(), within(1e-6));
      }
    }
  }
}
