package rpdg.solver.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The errors after iterations 1 to k, as means over fixed seeds and as multiples of P(x^0, x*).
 *
 * @param distance P(x^t, x*), at index t
 * @param error the ergodic mean's objective less the optimum, at index t
 */
record Trajectory(double[] distance, double[] error) {
  /** Errors below this are rounding. */
  private static final double ROUNDING = 1e-12;

  static Trajectory of(Instance problem, Solver solver, int seeds, int k) {
    double[] distance = new double[k + 1];
    double[] error = new double[k + 1];
    double share = 1 / (seeds * problem.distance(problem.start()));
    double optimum = problem.objective(problem.solution());
    Observer recorder =
        new Observer() {
          @Override
          public void iterated(long t, double[] last, double[] mean) {
            distance[(int) t] += share * problem.distance(last);
            error[(int) t] += share * (problem.objective(mean) - optimum);
          }
        };
    Solver endless = solver.withAccuracy(1e-300).withMaxIterations(k).withObserver(recorder);
    for (int seed = 0; seed < seeds; seed++) {
      Solution found = problem.solve(endless.withSeed(seed));
      // A run ends early only where its gap has vanished, so the zeros that follow are true.
      assertThat(found.iterations() == k || problem.error(found.point()) < ROUNDING).isTrue();
    }
    return new Trajectory(distance, error);
  }

  void assertDistanceWithin(IntToDoubleFunction bound) {
    assertWithin("distance", distance, bound);
  }

  void assertErrorWithin(IntToDoubleFunction bound) {
    assertWithin("objective error", error, bound);
  }

  private static void assertWithin(String what, double[] measured, IntToDoubleFunction bound) {
    int k = measured.length - 1;
    assertThat(bound.applyAsDouble(k)).as("the last bound must bite").isLessThan(measured[1] / 10);
    IntPredicate holds =
        t -> measured[t] >= -ROUNDING && measured[t] <= bound.applyAsDouble(t) + ROUNDING;
    assertThat(IntStream.rangeClosed(1, k).filter(holds.negate()).findFirst())
        .as("the first iteration whose %s breaks the bound", what)
        .isEmpty();
  }
}
