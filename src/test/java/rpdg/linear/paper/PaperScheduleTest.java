package rpdg.linear.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.Bounds;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Hinge;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Quantile;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.SquaredHinge;
import rpdg.problem.loss.Tweedie;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.PaperOptions.Iterate;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.SolverOptions.Method;
import rpdg.solver.StopReason;
import rpdg.testing.MemoryData;
import rpdg.testing.Specs;

class PaperScheduleTest {
  private static final Family LOGISTIC = Family.of(new Logistic());
  private static final Family SQUARED = Family.of(new Squared());
  private static final Bounds BOX = new Bounds(Bounds.Side.all(0), Bounds.Side.all(0.6));
  private static final Case RIDGE = new Case("ridge", LOGISTIC, false, 0.01, 0, Bounds.NONE, 1e-6);

  record Case(
      String name,
      Family family,
      boolean intercept,
      double strength,
      double l1Share,
      Bounds bounds,
      double tolerance) {

    LinearFit fit(SolverOptions options, Monitor monitor) {
      PenaltySpec penalty = PenaltySpec.elasticNet(strength, l1Share, PenaltySpec.Scaling.SAMPLE);
      MemoryData data = UnevenRows.of(120, 4, 1, family.labels()).data();
      return data.trainer()
          .fit(new ModelSpec(family, intercept, penalty, bounds, null), options, monitor);
    }

    SolverOptions options(Method method, double passes) {
      return Specs.printed(method, tolerance, passes, Options.NONE);
    }

    SolverOptions rpdg(double passes, Option<?> option, Object value) {
      return Specs.printed(Method.RPDG, tolerance, passes, Options.NONE.with(option, value));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() {
    Family hinge = Family.of(new Hinge());
    Family quantile = Family.of(new Quantile(0.3));
    return Stream.of(
        RIDGE,
        new Case("ridge with an intercept", LOGISTIC, true, 0.01, 0, Bounds.NONE, 1e-6),
        new Case("no penalty", LOGISTIC, true, 0, 0, Bounds.NONE, 1e-6),
        new Case("least squares", SQUARED, true, 0, 0, Bounds.NONE, 1e-6),
        new Case("elastic net in a box", SQUARED, false, 0.1, 0.5, BOX, 1e-6),
        new Case("lasso", SQUARED, true, 0.2, 1, Bounds.NONE, 1e-4),
        new Case("a box alone", SQUARED, false, 0, 0, BOX, 1e-4),
        new Case("three classes", Family.multinomial(3), true, 0.01, 0, Bounds.NONE, 1e-6),
        new Case("squared hinge", Family.of(new SquaredHinge()), true, 0.1, 0, Bounds.NONE, 1e-6),
        new Case("hinge", hinge, false, 0.1, 0, Bounds.NONE, 1e-3),
        new Case("hinge with an intercept", hinge, true, 0.1, 0, Bounds.NONE, 1e-2),
        new Case("quantile in a box", quantile, false, 0, 0, BOX, 1e-2),
        new Case("quantile without a penalty", quantile, true, 0, 0, Bounds.NONE, 1e-2));
  }

  /** The reference is the adaptive schedule, which shares no step with this one. */
  @ParameterizedTest
  @MethodSource("cases")
  void everyRuleReachesTheOptimum(Case problem) {
    SolverOptions tight = SolverOptions.of(Method.PDG, problem.tolerance / 1000);
    double optimum = problem.fit(tight, Monitor.NONE).outcome().last().objective();
    for (SolverOptions options :
        List.of(
            problem.options(Method.PDG, 20_000),
            problem.options(Method.RPDG, 20_000),
            problem.rpdg(20_000, SolverEntries.SAMPLING, "lipschitz"))) {
      Recorder monitor = new Recorder();
      LinearFit fit = problem.fit(options, monitor);
      Progress last = fit.outcome().last();
      boolean provable = problem.strength > 0 || problem.bounds.equals(BOX);
      assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
      assertThat(last.objective()).isCloseTo(optimum, within(problem.tolerance * last.objective()));
      assertThat(last.sampledSteps() > 0).isEqualTo(options.method() == Method.RPDG);
      assertThat(monitor.notes.get(0)).contains("K = ");
      for (Progress row : fit.outcome().trace()) {
        assertThat(
                row.gap() >= row.objective() - optimum - 1e-14
                    || (!provable && Double.isNaN(row.gap())))
            .isTrue();
      }
    }
  }

  @Test
  void theNoteNamesTheRuleAndSectionFoursChanges() {
    Case free = new Case("", Family.of(new Hinge()), true, 0.1, 0, Bounds.NONE, 1e-2);
    assertThat(firstNote(RIDGE, Method.PDG)).contains("Theorem 1a", "mu = 0.01000");
    assertThat(firstNote(RIDGE, Method.RPDG))
        .contains("Corollary 2", "m = 4")
        .doesNotContain("delta");
    assertThat(firstNote(free, Method.PDG)).contains("Theorem 1b", "smoothed");
    assertThat(firstNote(free, Method.RPDG)).contains("perturbed", "smoothed");
  }

  private static String firstNote(Case problem, Method method) {
    Recorder monitor = new Recorder();
    problem.fit(problem.options(method, 10), monitor);
    return monitor.notes.get(0);
  }

  @Test
  void aSpentBudgetIsNamedAndLeavesNoWorseModelThanTheStart() {
    for (Case problem : cases().toList()) {
      for (int passes : new int[] {1, 3, 5, 8, 17}) {
        LinearFit fit = problem.fit(problem.options(Method.RPDG, passes), Monitor.NONE);
        assertThat(fit.outcome().stopReason()).as(problem.name).isEqualTo(StopReason.MAX_PASSES);
        assertThat(fit.outcome().last().passes()).isLessThanOrEqualTo(passes + 1e-9);
        assertThat(fit.outcome().last().objective())
            .isLessThanOrEqualTo(fit.outcome().trace().get(0).objective());
      }
    }
  }

  @Test
  void separableClassesExactFitsAndConstantColumnsEndWell() {
    for (Method method : Method.values()) {
      assertThat(stopOnALine(LOGISTIC, method, r -> r < 4 ? 0 : 1, 1))
          .isEqualTo(StopReason.SEPARABLE);
      assertThat(stopOnALine(SQUARED, method, r -> 2 * r + 1, 1)).isEqualTo(StopReason.EXACT_FIT);
      assertThat(stopOnALine(SQUARED, method, r -> r % 2, 0).converged()).isTrue();
    }
  }

  /** Fits eight rows whose one feature is {@code slope * r}, without a penalty. */
  private static StopReason stopOnALine(
      Family family, Method method, IntToDoubleFunction label, double slope) {
    MemoryData data =
        new MemoryData(
            8,
            2,
            family.labels(),
            false,
            (reader, r) ->
                reader.addDense(new double[] {slope * r}, 1, label.applyAsDouble(r), 1, 0));
    ModelSpec model =
        new ModelSpec(
            family,
            true,
            PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE),
            Bounds.NONE,
            null);
    return data.trainer()
        .fit(model, RIDGE.options(method, 50_000), Monitor.NONE)
        .outcome()
        .stopReason();
  }

  @Test
  void aToleranceOfZeroStalls() {
    Case exact = new Case("", LOGISTIC, false, 0.1, 0, Bounds.NONE, 0);
    assertThat(exact.fit(exact.options(Method.PDG, 5000), Monitor.NONE).outcome().stopReason())
        .isEqualTo(StopReason.STALLED);
  }

  @Test
  void aResumedFitGivesTheSameBits() {
    Case hinge = new Case("", Family.of(new Hinge()), true, 0.1, 0, Bounds.NONE, 1e-2);
    for (Case problem : List.of(RIDGE, hinge)) {
      for (Method method : Method.values()) {
        LinearFit whole = problem.fit(problem.options(method, 20_000), Monitor.NONE);
        Recorder monitor = new Recorder();
        assertThat(problem.fit(problem.options(method, 22), monitor).outcome().stopReason())
            .isEqualTo(StopReason.MAX_PASSES);
        monitor.asks = 5;
        assertThat(problem.fit(problem.options(method, 20_000), monitor).outcome().stopReason())
            .isEqualTo(StopReason.TIME_BUDGET);
        monitor.asks = Integer.MAX_VALUE;
        LinearFit resumed = problem.fit(problem.options(method, 20_000), monitor);
        assertThat(resumed.outcome().resumed()).isTrue();
        assertThat(resumed.coefficients().values()).isEqualTo(whole.coefficients().values());
        assertThat(resumed.outcome().last().passes()).isEqualTo(whole.outcome().last().passes());
      }
    }
  }

  @Test
  void eitherIterateCanBeTheModel() {
    double[] objectives =
        Stream.of(Iterate.LAST, Iterate.MEAN)
            .map(
                iterate ->
                    RIDGE.rpdg(
                        8, SolverEntries.PAPER_ITERATE, iterate.name().toLowerCase(Locale.ROOT)))
            .mapToDouble(options -> RIDGE.fit(options, Monitor.NONE).outcome().last().objective())
            .toArray();
    // Judging both takes one more pass, so the same iterations fit into this budget.
    Progress best = RIDGE.fit(RIDGE.options(Method.RPDG, 9), Monitor.NONE).outcome().last();
    assertThat(objectives[0]).isNotEqualTo(objectives[1]);
    assertThat(best.objective()).isEqualTo(Math.min(objectives[0], objectives[1]));
  }

  @Test
  void ownStepsAreCheckedAndTaken() {
    Recorder monitor = new Recorder();
    assertThat(RIDGE.fit(own(20, 1, 0.991), monitor).outcome().stopReason())
        .isEqualTo(StopReason.GAP);
    assertThat(monitor.notes.get(0)).contains("Theorem 2");
    assertThatThrownBy(() -> RIDGE.fit(own(1, 0.1, 0.99), Monitor.NONE))
        .hasMessageContaining("4 L_i <= eta tau p_i");
  }

  private static SolverOptions own(double tau, double eta, double alpha) {
    return RIDGE.rpdg(5000, SolverEntries.PAPER_STEPS, new double[] {tau, eta, alpha});
  }

  @Test
  void aLossWithoutALipschitzConstantIsRefused() {
    for (Family family : List.of(Family.huber(1.35), Family.of(Tweedie.POISSON))) {
      MemoryData data = UnevenRows.of(20, 2, 1, Labels.BINARY).data();
      PenaltySpec none = PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE);
      ModelSpec model = new ModelSpec(family, true, none, Bounds.NONE, null);
      assertThatThrownBy(
              () -> data.trainer().fit(model, RIDGE.options(Method.RPDG, 9), Monitor.NONE))
          .hasMessageContaining("use the adaptive schedule");
    }
  }

  private static final class Recorder implements Monitor {
    final List<String> notes = new ArrayList<>();
    Optional<Checkpoint> saved = Optional.empty();

    /** How often it says that there is time left. */
    int asks = Integer.MAX_VALUE;

    @Override
    public void note(String message) {
      notes.add(message);
    }

    @Override
    public boolean outOfTime() {
      return asks-- <= 0;
    }

    @Override
    public Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
      return saved;
    }

    @Override
    public void checkpoint(int stage, boolean last, Supplier<Checkpoint> snapshot) {
      saved = Optional.of(snapshot.get());
    }
  }
}
