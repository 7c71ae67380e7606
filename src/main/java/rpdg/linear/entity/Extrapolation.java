package rpdg.linear.entity;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import rpdg.linalg.PivotedCholesky;
import rpdg.linalg.Vectors;
import rpdg.solver.Saved;

/**
 * Anderson's acceleration of an iteration {@code z = z + f(z)}. It finds the mixture of the latest
 * points whose steps cancel best, and takes that mixture's step.
 */
final class Extrapolation {
  private static final int MEMORY = 4;

  /**
   * A difference of steps that keeps less of its square than this, given the others, adds nothing.
   */
  private static final double INDEPENDENT = 1e-6;

  @Saved private double[][] points = new double[0][];
  @Saved private double[][] steps = new double[0][];

  void forget() {
    points = new double[0][];
    steps = points;
  }

  /**
   * Notes a point and its step, and returns the step to take.
   *
   * @param whitening maps a step to a vector whose length is what that step matters
   */
  double[] step(double[] point, double[] step, UnaryOperator<double[]> whitening) {
    List<double[]> turns =
        Arrays.stream(steps).map(earlier -> whitening.apply(Vectors.minus(step, earlier))).toList();
    double[] whitened = whitening.apply(step);
    double[] shares =
        new PivotedCholesky(
                (i, j) -> Vectors.dot(turns.get(i), turns.get(j)),
                turns.stream().mapToDouble(turn -> INDEPENDENT * Vectors.dot(turn, turn)).toArray())
            .solve(turns.stream().mapToDouble(turn -> Vectors.dot(turn, whitened)).toArray());
    double[] mixed = step.clone();
    for (int i = 0; i < shares.length; i++) {
      Vectors.axpy(
          -shares[i],
          Vectors.plus(Vectors.minus(point, points[i]), 1, Vectors.minus(step, steps[i])),
          mixed);
    }
    // Steps that grow along their way lead away from the point where they would cancel, which is
    // then no maximum. To aim at it would be to circle for ever, so the mixture is mirrored.
    if (Vectors.dot(whitening.apply(mixed), whitened) < 0) {
      mixed = Vectors.between(mixed, step, 2);
    }
    points = latest(point, points);
    steps = latest(step, steps);
    return mixed;
  }

  private static double[][] latest(double[] newest, double[][] earlier) {
    return Stream.concat(Stream.<double[]>of(newest), Arrays.stream(earlier))
        .limit(MEMORY)
        .toArray(double[][]::new);
  }
}
