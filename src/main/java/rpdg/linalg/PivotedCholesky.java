package rpdg.linalg;

import java.util.Arrays;

/**
 * The factor {@code L L'} of as many variables of a positive semi-definite matrix as are clearly
 * independent. Each step takes the one of whose diagonal the others explain the least.
 */
public final class PivotedCholesky {
  /** The entries of a symmetric matrix. */
  public interface Entries {
    double get(int i, int j);
  }

  /** Each variable's row of L. */
  private final double[][] rows;

  private final boolean[] taken;
  private final int[] order;
  private int rank;

  /** Takes a variable only while the unexplained part of its diagonal exceeds its least. */
  public PivotedCholesky(Entries matrix, double[] least) {
    int size = least.length;
    rows = new double[size][size];
    taken = new boolean[size];
    order = new int[size];
    double[] unexplained = new double[size];
    Arrays.setAll(unexplained, i -> matrix.get(i, i));
    for (int pivot = next(unexplained, least); pivot >= 0; pivot = next(unexplained, least)) {
      double root = Math.sqrt(unexplained[pivot]);
      taken[pivot] = true;
      rows[pivot][rank] = root;
      for (int i = 0; i < size; i++) {
        if (!taken[i]) {
          double known = Kernels.BEST.dot(rows[i], 0, rows[pivot], 0, rank);
          rows[i][rank] = (matrix.get(pivot, i) - known) / root;
          unexplained[i] -= rows[i][rank] * rows[i][rank];
        }
      }
      order[rank++] = pivot;
    }
  }

  private int next(double[] unexplained, double[] least) {
    int best = -1;
    double greatest = 1;
    for (int i = 0; i < least.length; i++) {
      // Of variables that tie but for rounding, the first is taken.
      if (!taken[i] && unexplained[i] / least[i] > greatest) {
        best = i;
        greatest = 1.001 * (unexplained[i] / least[i]);
      }
    }
    return best;
  }

  public boolean has(int variable) {
    return taken[variable];
  }

  /** Solves on the variables that were taken, and gives 0 for the others. */
  public double[] solve(double[] right) {
    double[] y = new double[rank];
    for (int i = 0; i < rank; i++) {
      double[] row = rows[order[i]];
      y[i] = (right[order[i]] - Kernels.BEST.dot(row, 0, y, 0, i)) / row[i];
    }
    double[] solution = new double[right.length];
    for (int i = rank - 1; i >= 0; i--) {
      double[] row = rows[order[i]];
      solution[order[i]] = y[i] / row[i];
      Kernels.BEST.axpy(-solution[order[i]], row, 0, y, 0, i);
    }
    return solution;
  }
}
