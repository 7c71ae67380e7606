package rpdg.linear.gathered;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Turns the residuals r of {@link GroupSlopes} into their Newton step d, at a cost that is linear
 * in the outputs. With the couplings C, and Q_k the diagonal of the rows' q for output k,
 *
 * <pre>d_k = mean + (I + C Q_k)^-1 (r_k - mean),   sum over k of Q_k (d_k - mean) = 0</pre>
 *
 * <p>Under one output the mean is 0, and the second equation does not apply.
 */
final class NewtonSystem {
  private NewtonSystem() {}

  /** For one row, which is most of the work. */
  static void solve(double coupling, double[] q, double[] residual) {
    double weighted = 0;
    double total = 0;
    for (int k = 0; q.length > 1 && k < q.length; k++) {
      double share = q[k] / (1 + coupling * q[k]);
      weighted += share * residual[k];
      total += share;
    }
    double mean = total > 0 ? weighted / total : 0;
    for (int k = 0; k < q.length; k++) {
      residual[k] = mean + (residual[k] - mean) / (1 + coupling * q[k]);
    }
  }

  /** For as many rows as have couplings. Where rounding leaves no solution, it is not finite. */
  static void solve(double[][] couplings, double[][] q, double[][] residual) {
    int count = couplings.length;
    int outputs = q[0].length;
    RealMatrix coupling = MatrixUtils.createRealMatrix(couplings);
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(count);
    RealMatrix[] inverses = new RealMatrix[outputs];
    RealMatrix total = MatrixUtils.createRealMatrix(count, count);
    RealVector weighted = new ArrayRealVector(count);
    for (int k = 0; k < outputs; k++) {
      RealMatrix diagonal = new DiagonalMatrix(column(q, count, k).toArray());
      inverses[k] = inverse(identity.add(coupling.multiply(diagonal)));
      RealMatrix share = diagonal.multiply(inverses[k]);
      total = total.add(share);
      weighted = weighted.add(share.operate(column(residual, count, k)));
    }
    RealVector mean = outputs > 1 ? inverse(total).operate(weighted) : new ArrayRealVector(count);
    for (int k = 0; k < outputs; k++) {
      RealVector step = mean.add(inverses[k].operate(column(residual, count, k).subtract(mean)));
      for (int a = 0; a < count; a++) {
        residual[a][k] = step.getEntry(a);
      }
    }
  }

  private static RealVector column(double[][] table, int count, int k) {
    RealVector column = new ArrayRealVector(count);
    for (int a = 0; a < count; a++) {
      column.setEntry(a, table[a][k]);
    }
    return column;
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix, 0).getSolver().getInverse();
  }
}
