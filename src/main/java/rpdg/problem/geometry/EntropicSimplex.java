package rpdg.problem.geometry;

import java.util.Arrays;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;

/** The simplex with entropy as omega, whose modulus in the l1 norm is 1 by Pinsker's inequality. */
final class EntropicSimplex extends Simplex {
  @Override
  public double[] minimise(double[] slope, double weight) {
    double[] x = Arrays.stream(belowZero(slope, weight)).map(Math::exp).toArray();
    return Vectors.times(1 / Arrays.stream(x).sum(), x);
  }

  @Override
  public double reach(double[] centre) {
    return -log(least(centre));
  }

  @Override
  public double omega(double[] x) {
    return Arrays.stream(x).map(entry -> entry * log(entry)).sum();
  }

  @Override
  public double[] omegaGradient(double[] x) {
    return Arrays.stream(x).map(entry -> 1 + log(entry)).toArray();
  }

  @Override
  public double norm(double[] step) {
    return Arrays.stream(step).map(Math::abs).sum();
  }

  @Override
  public double dualNorm(double[] gradient) {
    return Arrays.stream(gradient).map(Math::abs).max().orElse(0);
  }

  @Override
  public Geometry inMetric(double[][] metric) {
    throw new BadInputException("A metric replaces the Euclidean omega: use Geometry.simplex()");
  }

  /** Finite at 0, so that an entry that has underflowed can grow again. */
  private static double log(double entry) {
    return Math.log(Math.max(entry, Double.MIN_NORMAL));
  }
}
