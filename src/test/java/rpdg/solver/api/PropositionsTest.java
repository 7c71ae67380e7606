package rpdg.solver.api;

import static java.lang.Math.log;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static rpdg.solver.api.Instance.square;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.problem.Components.Evaluation;
import rpdg.solver.api.Instance.Site;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.SimplePart;

/**
 * Section 4. Each run takes all of its K iterations, with no gap to stop it, and its ergodic mean
 * must then be accurate for every seed: the claim in expectation and that in probability.
 */
class PropositionsTest {
  private static final int SEEDS = 3;

  static List<Site> bounded() {
    return Instance.boundedSites();
  }

  /** The plan that the solver makes, and the worst error at its end. */
  private record Result(RunPlan plan, double error) {}

  private static Result runToBound(Instance problem, Solver method, double accuracy) {
    FiniteSum.Source source = FiniteSum.of(problem.components()).open();
    Oracle f = new Oracle(source, Double.POSITIVE_INFINITY, problem.geometry(), accuracy);
    SimplePart simple = new SimplePart(problem.geometry(), problem.mu());
    double[] start = problem.start();
    Evaluation first = f.evaluate(start);
    RunPlan plan = new ComponentSchedule(method.withAccuracy(accuracy), f, simple, start).plan();
    double worst = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      PaperRun run =
          new PaperRun(
              f, simple.prox(plan.delta(), start), plan.rule(), seed, start, first.gradient());
      while (run.iterations() < plan.iterations()) {
        run.step();
      }
      worst = Math.max(worst, problem.error(run.mean()));
    }
    assertThat(problem.error(start)).as("the start must be far off").isGreaterThan(3 * accuracy);
    return new Result(plan, worst);
  }

  @ParameterizedTest
  @MethodSource("bounded")
  void proposition1(Site site) {
    Instance problem = Instance.quadratic(site, 0);
    double epsilon = 3e-3;
    Result result = runToBound(problem, Solver.lipschitzRpdg(), epsilon);
    assertThat(result.error).isLessThanOrEqualTo(epsilon);

    int m = problem.components().size();
    double l = problem.lipschitz();
    double reach = site.geometry().reach(problem.start());
    double delta = epsilon / (2 * reach);
    double c = 16 * l * reach / epsilon;
    double printed =
        2
            * (m + 1 + sqrt(square(m - 1) + 4 * m * c))
            * log((m + sqrt(m * c)) * (delta + 2 * l + l * l / delta) * 4 * reach / epsilon);
    assertThat(result.plan.delta()).isCloseTo(delta, withinPercentage(1e-9));
    assertThat((double) result.plan.iterations()).isBetween(0.99 * printed, printed + 1);
  }

  @ParameterizedTest
  @MethodSource("bounded")
  void theorem1bNeedsNoPerturbation(Site site) {
    Result result = runToBound(Instance.quadratic(site, 0), Solver.pdg(), 1e-5);
    assertThat(result.plan.delta()).isZero();
    assertThat(result.error).isLessThanOrEqualTo(1e-5);
  }

  @Test
  void proposition2() {
    for (Site site : List.of(Instance.SPACE, Instance.ENTROPY)) {
      Instance problem = Instance.absolute(site, 0.5);
      double epsilon = 3e-3;
      Result result = runToBound(problem, Solver.lipschitzRpdg(), epsilon);
      assertThat(result.error).isLessThanOrEqualTo(epsilon);
      // Six components with a dual reach of 1/2 each.
      double delta = epsilon / (2 * 3);
      double[] norms =
          problem.components().stream()
              .mapToDouble(f -> ((MaxComponent) f).normSquared())
              .toArray();
      assertThat(result.plan.smoothness().total())
          .isCloseTo(Arrays.stream(norms).sum() / delta, withinPercentage(1e-9));
    }
  }

  @Test
  void proposition3() {
    for (Site site : List.of(Instance.BOX, Instance.SIMPLEX)) {
      Result result = runToBound(Instance.absolute(site, 0), Solver.lipschitzRpdg(), 0.1);
      assertThat(result.plan.delta()).isPositive();
      assertThat(result.error).isLessThanOrEqualTo(0.1);
    }
  }

  @Test
  void proposition4() {
    Instance problem = Instance.quadratic(Instance.SPACE, 0);
    double epsilon = 1e-3;
    Result result = runToBound(problem, Solver.lipschitzRpdg(), epsilon);
    double l = problem.lipschitz();
    double scale = l * (1 + 2 * problem.distance(problem.start())) / 2;
    assertThat(problem.error(problem.start()) / scale).isGreaterThan(10 * epsilon);
    assertThat(result.error / scale).isLessThanOrEqualTo(epsilon);
    assertThat(result.plan.delta()).isCloseTo(l * epsilon / 2, withinPercentage(1e-9));
  }
}
