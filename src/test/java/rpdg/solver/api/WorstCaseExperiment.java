package rpdg.solver.api;

import java.util.stream.IntStream;

/**
 * RPDG on the worst case, between its two bounds. Each array holds, at index k, the squared
 * distance to the solution over that of the start.
 */
public record WorstCaseExperiment(double[] lower, double[] measured, double[] upper) {
  public static final WorstCase PROBLEM = new WorstCase(8, 200, 100, 1);
  public static final int SEEDS = 10;
  private static final int ITERATIONS = 1500;

  public static WorstCaseExperiment run() {
    int m = PROBLEM.count();
    double ratio = PROBLEM.condition() - 1;
    double alpha = 1 - 2 / (m + 1 + Math.sqrt((m - 1.0) * (m - 1.0) + 16.0 * m * m * ratio));
    double[] measured =
        Trajectory.of(Instance.worst(PROBLEM), Solver.rpdg(), SEEDS, ITERATIONS).distance();
    measured[0] = 1;
    return new WorstCaseExperiment(
        IntStream.rangeClosed(0, ITERATIONS).mapToDouble(PROBLEM::lowerBound).toArray(),
        measured,
        IntStream.rangeClosed(0, ITERATIONS)
            .mapToDouble(k -> (1 + ratio) * Math.pow(alpha, k))
            .toArray());
  }
}
