package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.Penalty;

/** The prox of any penalty in the norm of a diagonal matrix. */
record DiagonalNorm(double[] diagonal, Penalty penalty) implements ProximalGradient.Norm {
  @Override
  public double squared(double[] v) {
    return IntStream.range(0, v.length).mapToDouble(j -> diagonal[j] * v[j] * v[j]).sum();
  }

  @Override
  public void prox(double[] slope, double[] centre, double weight, double[] x) {
    double[] weights = Vectors.times(weight, diagonal);
    Arrays.setAll(x, j -> centre[j] - slope[j] / weights[j]);
    System.arraycopy(penalty.prox(x, weights), 0, x, 0, x.length);
  }
}
