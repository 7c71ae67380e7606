package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rpdg.linear.IllScaled.Hazard;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Finding;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.Specs;

/**
 * No verdict claims more than is true, on ill-scaled problems that {@link TwinSolver} solves too.
 * {@code -Drpdg.cases=10000} runs the full set.
 */
class VerdictPropertyTest {
  /** What rounding may do to the two scores that are compared, as a share of them. */
  private static final double SCORING = 1e-13;

  /**
   * How a case went.
   *
   * @param lie the false claim, or nothing
   * @param explained whether it converged or named a hazard that was planted
   * @param matched whether the reference was as good as the fit, so that it could have shown a lie
   */
  record Verdict(String name, String lie, LinearFit fit, boolean explained, boolean matched) {
    boolean converged() {
      return fit.outcome().stopReason().converged();
    }
  }

  @Test
  void noConvergedFitIsOffAndNearlyAllOthersNameATrueCause() {
    int cases = Integer.getInteger("rpdg.cases", 300);
    List<Verdict> all = IntStream.range(0, cases).mapToObj(VerdictPropertyTest::judge).toList();

    assertThat(all.stream().filter(v -> !v.lie.isEmpty()).map(v -> v.name + ": " + v.lie))
        .isEmpty();
    assertThat(all.stream().filter(v -> !v.explained).map(Verdict::name))
        .hasSizeLessThanOrEqualTo(cases / 100);
    assertThat(all.stream().filter(Verdict::converged).count()).isGreaterThan(cases * 9L / 10);
    assertThat(all.stream().filter(Verdict::matched).count()).isGreaterThan(cases * 9L / 10);
  }

  static Verdict judge(int seed) {
    IllScaled problem = new IllScaled(seed);
    ModelSpec spec = problem.spec;
    double tolerance =
        spec.family().kinked().isPresent()
            ? SolverOptions.KINKED_TOLERANCE
            : SolverOptions.SMOOTH_TOLERANCE;
    LinearFit fit =
        problem
            .rows
            .inMemory(1 + seed / 10 % 3, spec.family().labels(), spec.intercept())
            .trainer()
            .fit(spec, Specs.rpdg(tolerance), Monitor.NONE);
    TwinSolver reference = new TwinSolver(problem);
    double objective = reference.objective(fit.coefficients());
    double optimum = reference.optimum();
    double error = objective - optimum - SCORING * objective;
    double gap = fit.outcome().last().gap() / problem.lossScale();
    StopReason reason = fit.outcome().stopReason();
    // Where the optimum is 0, no share of it can be met, and the stop reason says how near is near.
    double allowed =
        switch (reason) {
          case EXACT_FIT -> spec.family().piecewiseLinear() ? 1e-9 : 1e-18;
          case SEPARABLE ->
              fit.warnings().toString().contains("Some rows") ? tolerance * objective : tolerance;
          default -> tolerance * objective;
        };
    String lie =
        (reason.converged() && !(error <= allowed)) || error > gap
            ? reason + " at " + objective + " with gap " + gap + ", but the optimum is " + optimum
            : "";
    return new Verdict(
        seed + " " + problem,
        lie,
        fit,
        reason.converged() || namesHazard(problem, fit),
        optimum <= objective + allowed);
  }

  private static boolean namesHazard(IllScaled problem, LinearFit fit) {
    return problem.hazards.stream()
        .anyMatch(hazard -> fit.findings().stream().anyMatch(cause -> names(cause, hazard)));
  }

  private static boolean names(Finding cause, Hazard hazard) {
    return switch (hazard) {
      case HEAVY_ROW -> cause.text().contains("the weights run");
      case FAR_LABEL -> cause.text().contains("the labels reach");
      case FAR_VALUE, FAR_FROM_ZERO, NEAR_EQUAL -> cause.features().contains(0);
      default -> false;
    };
  }
}
