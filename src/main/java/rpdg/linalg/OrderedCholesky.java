package rpdg.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The factor {@code L L'} of a positive semi-definite matrix, in the order of its variables. As in
 * R's regressions, a variable that the earlier ones explain is left out.
 */
public final class OrderedCholesky {
  /** Each variable's row of L, by the ranks of the variables that were taken. */
  private final double[][] rows;

  private final int[] order;
  private int rank;

  /**
   * Takes a variable of a row-major matrix if the unexplained part of its diagonal exceeds its
   * least.
   */
  public OrderedCholesky(double[] matrix, int[] variables, double[] least) {
    int size = least.length;
    rows = new double[size][0];
    order = new int[variables.length];
    for (int variable : variables) {
      double[] row = new double[rank + 1];
      for (int i = 0; i < rank; i++) {
        double[] earlier = rows[order[i]];
        row[i] =
            (matrix[variable * size + order[i]] - Kernels.BEST.dot(row, 0, earlier, 0, i))
                / earlier[i];
      }
      double unexplained = matrix[variable * size + variable] - Vectors.dot(row, row);
      rows[variable] = row;
      if (unexplained > least[variable]) {
        row[rank] = Math.sqrt(unexplained);
        order[rank++] = variable;
      }
    }
  }

  /** The variables that were taken. */
  public int[] taken() {
    return Arrays.copyOf(order, rank);
  }

  /** The combination of earlier variables that explains one that was left out. */
  public double[] explanation(int variable) {
    return backward(Arrays.copyOf(rows[variable], rows[variable].length - 1));
  }

  /** As many vectors as the rank, whose outer products add up to the inverse. */
  public List<double[]> whitened() {
    List<double[]> all = new ArrayList<>();
    for (int i = 0; i < rank; i++) {
      double[] unit = new double[i + 1];
      unit[i] = 1;
      all.add(backward(unit));
    }
    return all;
  }

  /** Solves on the variables that were taken, and gives 0 for the others. */
  public double[] solve(double[] right) {
    double[] y = new double[rank];
    for (int i = 0; i < rank; i++) {
      double[] row = rows[order[i]];
      y[i] = (right[order[i]] - Kernels.BEST.dot(row, 0, y, 0, i)) / row[i];
    }
    return backward(y);
  }

  private double[] backward(double[] y) {
    double[] solution = new double[rows.length];
    for (int i = y.length - 1; i >= 0; i--) {
      double[] row = rows[order[i]];
      solution[order[i]] = y[i] / row[i];
      Kernels.BEST.axpy(-solution[order[i]], row, 0, y, 0, i);
    }
    return solution;
  }
}
