package rpdg.solver.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rpdg.solver.api.Instance.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.linalg.Vectors;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.api.Instance.Square;
import rpdg.solver.api.Solution.Stop;

class SolverTest {
  private static final List<Solver> SOLVERS =
      List.of(Solver.pdg(), Solver.rpdg(), Solver.lipschitzRpdg());

  static Stream<Instance> provable() {
    return Stream.of(
            Instance.sites().stream().map(site -> Instance.quadratic(site, 0.05)),
            Instance.boundedSites().stream().map(site -> Instance.quadratic(site, 0)),
            Stream.of(Instance.absolute(Instance.BALL, 1)))
        .flatMap(instances -> instances);
  }

  @ParameterizedTest
  @MethodSource("provable")
  void theGapNeverUnderstatesTheError(Instance problem) {
    for (Solver solver : SOLVERS) {
      for (int budget : new int[] {0, 3, 30, 1_000_000}) {
        Solution found = problem.solve(solver.withAccuracy(1e-3).withMaxIterations(budget));
        double error = problem.error(found.point());
        assertThat(found.objective()).isCloseTo(problem.objective(found.point()), within(1e-12));
        assertThat(found.gap().orElseThrow()).isGreaterThanOrEqualTo(error - 1e-12);
        if (found.stop() == Stop.MAX_ITERATIONS) {
          assertThat(found.iterations()).isEqualTo(budget).isLessThanOrEqualTo(30);
        } else {
          assertThat(error).isLessThanOrEqualTo(1e-3);
        }
      }
    }
  }

  @Test
  void thereIsNoGapWithoutMuOrBounds() {
    Solution found = Instance.quadratic(Instance.SPACE, 0).solve(Solver.rpdg().withAccuracy(0.01));
    assertThat(found.gap()).isEmpty();
    assertThat(found.stop()).isEqualTo(Stop.ITERATION_BOUND);
    assertThat(found.iterations()).isEqualTo(found.iterationBound());
  }

  /** Half the squared residuals of 30 random rows, whose best fit has entries of both signs. */
  private static List<Component> leastSquares() {
    Random random = new Random(3);
    List<Component> rows = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      double[] row = random.doubles(5, -1, 1).toArray();
      double[] fit =
          Vectors.plus(vector(1.9, 1.6, -0.5, 0.01, -1), 0.1, random.doubles(5).toArray());
      rows.add(new Square(row, new double[5], fit, Vectors.dot(row, row)));
    }
    return rows;
  }

  private static double[] gradient(List<Component> rows, double[] x) {
    return rows.stream()
        .map(row -> row.gradient(x))
        .reduce(new double[x.length], (a, b) -> Vectors.plus(a, 1, b));
  }

  @Test
  void aSimplexFitMeetsItsOptimalityConditions() {
    for (Geometry geometry : List.of(Geometry.simplex(), Geometry.entropicSimplex())) {
      assertOptimalOnSimplex(Solver.pdg(), geometry, 0);
      assertOptimalOnSimplex(Solver.rpdg(), geometry, 0.05);
    }
  }

  private static void assertOptimalOnSimplex(Solver solver, Geometry geometry, double mu) {
    List<Component> rows = leastSquares();
    Solution found =
        solver
            .withAccuracy(1e-13)
            .withMaxIterations(50_000)
            .minimise(FiniteSum.of(rows), geometry, mu, vector(0.2, 0.2, 0.2, 0.2, 0.2));
    double[] x = found.point();
    double[] gradient = Vectors.plus(gradient(rows, x), mu, geometry.omegaGradient(x));
    // The mean slope is the multiplier. No slope lies below it, and none above it on the support.
    double multiplier = Vectors.dot(gradient, x);
    assertThat(Arrays.stream(x).sum()).isCloseTo(1, within(1e-12));
    assertThat(Arrays.stream(x).filter(entry -> entry > 1e-6).count()).isBetween(2L, 4L);
    for (int j = 0; j < x.length; j++) {
      assertThat(x[j]).isNotNegative();
      // An error of 1e-13 in the objective allows sqrt(2 L 1e-13) in a slope, and L is about 50.
      assertThat(Math.min(x[j], gradient[j] - multiplier)).isCloseTo(0, within(Math.sqrt(1e-11)));
    }
  }

  /** The user's own prox: non-negative entries with an L1 term. */
  private record NonNegativeLasso(double l1) implements Geometry {
    @Override
    public double[] minimise(double[] slope, double weight) {
      return Arrays.stream(slope).map(g -> Math.max(0, -(g + l1) / weight)).toArray();
    }

    @Override
    public double h(double[] x) {
      return l1 * Arrays.stream(x).sum();
    }
  }

  @Test
  void aNonNegativeLassoByItsOwnProxMeetsItsOptimalityConditions() {
    List<Component> rows = leastSquares();
    double[] x =
        Solver.rpdg()
            .withAccuracy(1e-14)
            .minimise(FiniteSum.of(rows), new NonNegativeLasso(2), 0.05, new double[5])
            .point();
    double[] gradient = gradient(rows, x);
    assertThat(Arrays.stream(x).filter(entry -> entry == 0).count()).isBetween(2L, 4L);
    for (int j = 0; j < x.length; j++) {
      assertThat(Math.min(x[j], gradient[j] + 2 + 0.05 * x[j])).isCloseTo(0, within(1e-6));
    }
  }

  private static Instance restated(Instance problem, DoubleUnaryOperator constant) {
    List<Component> parts =
        problem.components().stream()
            .map(Square.class::cast)
            .<Component>map(
                f ->
                    new Square(f.row(), f.tilt(), f.centre(), constant.applyAsDouble(f.constant())))
            .toList();
    return new Instance(
        "restated", parts, problem.geometry(), problem.mu(), problem.start(), problem.solution());
  }

  @Test
  void constantsThatAreNotStatedAreEstimated() {
    for (Instance.Site site : Instance.sites()) {
      Instance problem = restated(Instance.quadratic(site, 0.01), constant -> Double.NaN);
      for (Solver solver : SOLVERS) {
        Solution found = problem.solve(solver);
        assertThat(found.stop()).isEqualTo(Stop.GAP);
        assertThat(problem.error(found.point())).isLessThanOrEqualTo(1e-6);
      }
    }
  }

  @Test
  void anEstimateThatProvesTooLowStartsTheRunAgain() {
    // The first gradient points along the flat axis, so the probe sees little of the steep one.
    Component flat = new Square(vector(1, 0), vector(0, 0), vector(1, 0), Double.NaN);
    Component steep = new Square(vector(0.1, 30), vector(0, 0), vector(0, 0), Double.NaN);
    List<String> plans = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void planned(String description) {
            plans.add(description);
          }
        };
    Solution found =
        Solver.rpdg()
            .withObserver(observer)
            .minimise(FiniteSum.of(List.of(flat, steep)), Geometry.space(2), 0.1, new double[2]);
    assertThat(plans).hasSizeGreaterThan(1).allMatch(plan -> plan.contains("K = "));
    assertThat(found.stop()).isEqualTo(Stop.GAP);
    assertThat(found.point()[0]).isCloseTo(1 / 1.1, within(2e-3));
  }

  @Test
  void aLinearSumNeedsNoCurvature() {
    FiniteSum linear =
        FiniteSum.of(List.of(new Square(vector(0, 0), vector(2, 1), vector(0, 0), 0)));
    for (Solver solver : SOLVERS) {
      for (double mu : vector(0, 0.1)) {
        assertThat(solver.minimise(linear, Geometry.simplex(), mu, vector(1, 0)).point())
            .containsExactly(vector(0, 1), within(1e-6));
      }
    }
  }

  @Test
  void badInputIsNamed() {
    Instance problem = Instance.quadratic(Instance.SPACE, 0.05);
    FiniteSum f = FiniteSum.of(problem.components());
    Geometry space = problem.geometry();
    Solver solver = Solver.rpdg();
    assertThatThrownBy(() -> restated(problem, constant -> constant / 10).solve(solver))
        .hasMessageContaining("Lipschitz constant of component");
    assertThatThrownBy(() -> Solver.pdg().minimise(f.withLipschitz(0.01), space, 1, new double[4]))
        .hasMessageContaining("Lipschitz constant of the sum");
    assertThatThrownBy(() -> restated(problem, constant -> -1).solve(solver))
        .hasMessageContaining("Component 0");
    assertThatThrownBy(() -> solver.minimise(f, Geometry.simplex(), 1, new double[4]))
        .hasMessageContaining("not a point of X");
    assertThatThrownBy(() -> solver.minimise(FiniteSum.of(List.of()), space, 1, new double[4]))
        .hasMessageContaining("no components");
    assertThatThrownBy(() -> Instance.absolute(Instance.SPACE, 0).solve(solver))
        .hasMessageContaining("bounded X");
    Component broken = new Square(vector(Double.NaN), vector(0), vector(0), 1);
    assertThatThrownBy(
            () -> solver.minimise(FiniteSum.of(List.of(broken)), Geometry.space(1), 1, vector(1)))
        .hasMessageContaining("Component 0 gave a value that is not finite");
  }
}
