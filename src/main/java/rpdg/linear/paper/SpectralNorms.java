package rpdg.linear.paper;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Gram;
import rpdg.data.sweep.Thinning;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.CurvatureSums;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Squared;
import rpdg.solver.paper.Smoothness;

/**
 * Proven bounds on the greatest eigenvalue of each component's Gram matrix, and of their sum. The
 * columns are centred and scaled, and each row counts by its share of the weight.
 */
final class SpectralNorms {
  /** Up to this many columns the Gram matrices are formed, and the bounds are all but exact. */
  static final int MOST_EXACT = 1024;

  private static final int POWER_STEPS = 50;
  private static final double MARGIN = 1.01;

  private SpectralNorms() {}

  /** The most passes that {@link #of} takes. */
  static int passes(int stride) {
    return stride <= MOST_EXACT ? 2 : SchurSweep.ROUNDS;
  }

  /** Takes the factor for each parameter of an output; 0 for an intercept that is not fitted. */
  static Smoothness of(LinearSum sum, double[] scales) {
    return scales.length <= MOST_EXACT ? byGram(sum, scales) : bySchurTest(sum, scales);
  }

  private static Smoothness byGram(LinearSum sum, double[] scales) {
    int n = scales.length;
    CurvatureSweep sweep =
        new CurvatureSweep(
            Family.of(new Squared()),
            new double[n],
            0,
            IntStream.range(0, n).toArray(),
            Gram.ofOutputs(1),
            Thinning.NONE,
            false);

    double[] norms = new double[sum.count()];
    RealMatrix whole = MatrixUtils.createRealMatrix(n, n);
    for (int i = 0; i < norms.length; i++) {
      double[] sums = sum.sum(sweep, sum.partitionsOf(i), 0);
      sum.work().add(sums[sums.length - 1] / sum.rows(), 0);
      RealMatrix gram = gram(sums, sweep.triangleStart(0), sum, scales);
      norms[i] = eigenvalueBound(gram);
      whole = whole.add(gram);
    }
    return new Smoothness(norms, norms.length == 1 ? norms[0] : eigenvalueBound(whole));
  }

  private static RealMatrix gram(double[] sums, int triangle, LinearSum sum, double[] scales) {
    int n = scales.length;
    double[] block = CurvatureSums.block(sums, triangle, sum.coordinates().centres(), true);
    double weight = sum.coordinates().columns().summary().weight();
    RealMatrix gram = MatrixUtils.createRealMatrix(n, n);
    for (int at = 0; at < block.length; at++) {
      gram.setEntry(at / n, at % n, block[at] / weight * (scales[at / n] * scales[at % n]));
    }
    return gram;
  }

  /**
   * The power method proposes a bound, and a Cholesky factor of {@code bound I - gram} proves it.
   */
  private static double eigenvalueBound(RealMatrix gram) {
    int n = gram.getRowDimension();
    double trace = Math.max(0, gram.getTrace());
    double[] v = new SplittableRandom(n).doubles(n, -1, 1).toArray();
    for (int step = 0; step < POWER_STEPS; step++) {
      v = gram.operate(Vectors.times(1 / Vectors.norm(v), v));
    }
    for (double bound = MARGIN * Vectors.norm(v); bound > 0 && bound < trace; bound *= 1.1) {
      RealMatrix room =
          MatrixUtils.createRealIdentityMatrix(n).scalarMultiply(bound).subtract(gram);
      if (positiveDefinite(room)) {
        return bound;
      }
    }
    return MARGIN * trace;
  }

  private static boolean positiveDefinite(RealMatrix matrix) {
    try {
      return new CholeskyDecomposition(matrix, 0, 0).getSolver().isNonSingular();
    } catch (NonPositiveDefiniteMatrixException e) {
      return false;
    }
  }

  private static Smoothness bySchurTest(LinearSum sum, double[] scales) {
    SchurSweep sweep = new SchurSweep(sum.coordinates().centres(), scales);
    double weight = sum.coordinates().columns().summary().weight();
    double[] norms = new double[sum.count()];
    Arrays.setAll(
        norms,
        i -> sum.sum(sweep, sum.partitionsOf(i), SchurSweep.ROUNDS * sum.share(i))[0] / weight);
    return new Smoothness(Vectors.times(MARGIN, norms));
  }
}
