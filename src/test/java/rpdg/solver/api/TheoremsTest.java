package rpdg.solver.api;

import static java.lang.Math.pow;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rpdg.solver.api.Instance.square;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;

/** Every iterate against the printed bounds, which are written out here from the paper. */
class TheoremsTest {
  private static final int SEEDS = 5;

  static Stream<Instance> stronglyConvex() {
    return Instance.sites().stream().map(site -> Instance.quadratic(site, 0.05));
  }

  static Stream<Instance> convex() {
    return Instance.sites().stream().map(site -> Instance.quadratic(site, 0));
  }

  /** Also stiff components on separate variables, where RPDG needs its dual prediction. */
  static Stream<Instance> sampled() {
    return Stream.concat(
        stronglyConvex(), Stream.of(Instance.worst(new WorstCase(4, 2, 1e4, 1e-3))));
  }

  /** Enough iterations for the slower of a rule's two bounds to fall well below the first error. */
  private static int horizon(double alpha) {
    return (int) (50 / (1 - alpha));
  }

  @ParameterizedTest
  @MethodSource("stronglyConvex")
  void theorem1a(Instance problem) {
    double mu = problem.mu();
    double ratio = problem.lipschitz() / mu;
    double alpha = sqrt(2 * ratio) / (1 + sqrt(2 * ratio));
    Trajectory run = Trajectory.of(problem, Solver.pdg(), 1, horizon(alpha));
    run.assertDistanceWithin(k -> (1 + ratio) * pow(alpha, k));
    run.assertErrorWithin(k -> mu / (1 - alpha) * (1 + ratio * (2 + ratio)) * pow(alpha, k));
  }

  @Test
  void theorem1aWhereOnlyExtrapolationPreventsResonance() {
    double ratio = 4e6;
    double alpha = sqrt(2 * ratio) / (1 + sqrt(2 * ratio));
    Trajectory.of(Instance.lopsided(1 / ratio), Solver.pdg(), 1, horizon(alpha) / 2)
        .assertDistanceWithin(k -> (1 + ratio) * pow(alpha, k));
  }

  @ParameterizedTest
  @MethodSource("convex")
  void theorem1b(Instance problem) {
    Trajectory.of(problem, Solver.pdg(), 1, 500)
        .assertErrorWithin(k -> 8 * problem.lipschitz() / (k * (k + 1.0)));
  }

  @Test
  void theorem1bWhereOnlyExtrapolationPreventsResonance() {
    Trajectory.of(Instance.lopsided(0), Solver.pdg(), 1, 10_000)
        .assertErrorWithin(k -> 8 / (k * (k + 1.0)));
  }

  @ParameterizedTest
  @MethodSource("sampled")
  void theorem2(Instance problem) {
    // Steps that neither corollary gives: sampling in proportion to the root of L_i.
    double[] roots = Arrays.stream(problem.constants()).map(Math::sqrt).toArray();
    double total = Arrays.stream(roots).sum();
    double[] p = Vectors.times(1 / total, roots);
    double least = Arrays.stream(p).min().orElseThrow();
    double product = 4 * total * Arrays.stream(roots).max().orElseThrow();
    double tau = sqrt(product * least / problem.mu());
    double eta = product / tau;
    double alpha = Math.max(1 - least / (1 + tau), eta / (problem.mu() + eta));
    double lf = problem.lipschitz();
    Trajectory run = Trajectory.of(problem, Solver.rpdg(p, tau, eta, alpha), SEEDS, horizon(alpha));
    run.assertDistanceWithin(k -> (1 + lf * alpha / ((1 - alpha) * eta)) * pow(alpha, k));
    double factor =
        eta / alpha
            + (3 - 2 * alpha) / (1 - alpha) * lf
            + 2 * lf * lf * alpha / ((1 - alpha) * eta);
    run.assertErrorWithin(k -> pow(alpha, k / 2.0) * factor);
  }

  @Test
  void theorem2RefusesStepsThatBreakACondition() {
    Instance problem = Instance.quadratic(Instance.SPACE, 1);
    double[] p = new double[6];
    Arrays.fill(p, 1.0 / 6);
    assertThatThrownBy(() -> problem.solve(Solver.rpdg(p, 50, 20, 0.99)))
        .hasMessageContaining("(1 - alpha) (1 + tau) <= p_i");
    assertThatThrownBy(() -> problem.solve(Solver.rpdg(p, 10, 200, 0.99)))
        .hasMessageContaining("eta <= alpha (mu + eta)");
    assertThatThrownBy(() -> problem.solve(Solver.rpdg(p, 1, 1, 0.99)))
        .hasMessageContaining("4 L_i <= eta tau p_i");
    assertThatThrownBy(() -> problem.solve(Solver.rpdg(p, 10, 20, 1)))
        .hasMessageContaining("0 < alpha < 1");
    assertThatThrownBy(() -> Solver.rpdg(new double[6], 10, 20, 0.99))
        .hasMessageContaining("sum to 1");
  }

  @ParameterizedTest
  @MethodSource("sampled")
  void corollary1(Instance problem) {
    int m = problem.components().size();
    double c = 8 * problem.lipschitz() / problem.mu();
    double alpha = 1 - 1 / (m + 1 + sqrt(square(m - 1) + 4 * m * c));
    assertCorollary(problem, Solver.lipschitzRpdg(), alpha, 3);
  }

  @ParameterizedTest
  @MethodSource("sampled")
  void corollary2(Instance problem) {
    int m = problem.components().size();
    double c = 4 * m * Arrays.stream(problem.constants()).max().orElseThrow() / problem.mu();
    double alpha = 1 - 2 / (m + 1 + sqrt(square(m - 1) + 4 * m * c));
    assertCorollary(problem, Solver.rpdg(), alpha, 1);
  }

  @Test
  void corollary2WhereOnlyExtrapolationPreventsResonance() {
    double ratio = 4e6;
    double alpha = 1 - 2 / (2 + sqrt(16 * ratio));
    Trajectory.of(Instance.lopsided(1 / ratio), Solver.rpdg(), 1, horizon(alpha) / 2)
        .assertDistanceWithin(k -> (1 + ratio) * pow(alpha, k));
  }

  private static void assertCorollary(Instance problem, Solver solver, double alpha, int multiple) {
    double mu = problem.mu();
    double lf = problem.lipschitz();
    Trajectory run = Trajectory.of(problem, solver, SEEDS, horizon(alpha));
    run.assertDistanceWithin(k -> (1 + multiple * lf / mu) * pow(alpha, k));
    run.assertErrorWithin(k -> pow(alpha, k / 2.0) / (1 - alpha) * (mu + 2 * lf + lf * lf / mu));
  }
}
