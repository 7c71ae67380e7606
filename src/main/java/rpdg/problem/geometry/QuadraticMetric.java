package rpdg.problem.geometry;

import java.util.Arrays;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;

/** A Euclidean geometry's X and h, with {@code x' M x / 2} as omega. */
final class QuadraticMetric implements Geometry {
  /** Times sqrt(cond M), the steps that shrink the squared error by a double's range of digits. */
  private static final int SWEEPS = 100;

  private static final double ROUNDING = 1e-15;

  private final Geometry euclidean;
  private final RealMatrix metric;
  private final RealMatrix inverse;
  private final double greatest;
  private final double rootCondition;

  QuadraticMetric(Geometry euclidean, double[][] entries) {
    this.euclidean = euclidean;
    try {
      metric = MatrixUtils.createRealMatrix(entries);
      inverse = new CholeskyDecomposition(metric, 1e-12, 0).getSolver().getInverse();
    } catch (MathIllegalArgumentException e) {
      throw new BadInputException(
          "The metric must be symmetric and positive definite: " + e.getMessage(), e);
    }
    if (!Double.isFinite(metric.getNorm() + inverse.getFrobeniusNorm())) {
      throw new BadInputException("The metric's entries must be finite");
    }
    greatest = greatestEigenvalue(metric);
    rootCondition = Math.sqrt(greatest * greatestEigenvalue(inverse));
  }

  private static double greatestEigenvalue(RealMatrix matrix) {
    RealMatrix doubled = matrix.add(matrix.transpose());
    return Arrays.stream(new EigenDecomposition(doubled).getRealEigenvalues()).max().orElse(0) / 2;
  }

  /** Nesterov's method over the Euclidean prox, from the answer without X and h. */
  @Override
  public double[] minimise(double[] slope, double weight) {
    double momentum = (rootCondition - 1) / (rootCondition + 1);
    double[] x = Vectors.times(-1 / weight, inverse.operate(slope));
    double[] ahead = x;
    for (long step = 0; step < SWEEPS * rootCondition; step++) {
      double[] pull = Vectors.plus(metric.operate(ahead), -greatest, ahead);
      double[] next = euclidean.minimise(Vectors.plus(slope, weight, pull), weight * greatest);
      if (Vectors.norm(Vectors.plus(next, -1, ahead)) <= ROUNDING * Vectors.norm(next)) {
        return next;
      }
      // The first point may lie far outside X, so the move from it is no guide.
      ahead = Vectors.plus(next, step == 0 ? 0 : momentum, Vectors.plus(next, -1, x));
      x = next;
    }
    return x;
  }

  @Override
  public double h(double[] x) {
    return euclidean.h(x);
  }

  @Override
  public boolean contains(double[] x) {
    return x.length == metric.getRowDimension() && euclidean.contains(x);
  }

  @Override
  public double reach(double[] centre) {
    return greatest * euclidean.reach(centre);
  }

  @Override
  public double omega(double[] x) {
    return Vectors.dot(x, metric.operate(x)) / 2;
  }

  @Override
  public double[] omegaGradient(double[] x) {
    return metric.operate(x);
  }

  @Override
  public double norm(double[] step) {
    return Math.sqrt(2 * omega(step));
  }

  @Override
  public double dualNorm(double[] gradient) {
    return Math.sqrt(Vectors.dot(gradient, inverse.operate(gradient)));
  }

  @Override
  public Geometry inMetric(double[][] other) {
    return euclidean.inMetric(other);
  }
}
