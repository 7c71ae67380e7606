package rpdg.linalg;

import java.util.Arrays;

/**
 * The factor {@code R'R} of a principal submatrix of a symmetric positive semi-definite matrix. The
 * submatrix can gain or lose a variable in quadratic time, as an active-set method needs.
 *
 * <p>The diagonal is raised by a tiny share, and by more if the factorisation fails, so that
 * singular matrices, such as those of one-hot columns, have a factor too.
 */
public final class Cholesky {
  private static final int PANEL = 4 * Kernels.TILE;
  private static final double LEAST_JITTER = 1e-12;
  private static final Kernels KERNELS = Kernels.BEST;

  private final double[] matrix;
  private final int order;
  private final int stride;

  /** Row-major and upper triangular; its columns belong to {@code variables}, in that order. */
  private final double[] factor;

  private final int[] variables;
  private final boolean[] included;
  private int size;
  private double jitter = LEAST_JITTER;
  private boolean updated;

  /** Takes a full row-major matrix with a positive diagonal, and starts with no variable. */
  public Cholesky(double[] matrix, int order) {
    this.matrix = matrix;
    this.order = order;
    this.stride = Kernels.stride(order);
    this.factor = new double[Kernels.padded(order) * stride];
    this.variables = new int[order];
    this.included = new boolean[order];
  }

  /**
   * Makes this the factor of the wanted variables.
   *
   * @param exact whether the bits must be those of a fresh factorisation, whatever came before
   */
  public void select(boolean[] wanted, boolean exact) {
    int changes = 0;
    int count = 0;
    for (int j = 0; j < order; j++) {
      changes += wanted[j] != included[j] ? 1 : 0;
      count += wanted[j] ? 1 : 0;
    }
    if (exact ? changes > 0 || updated : changes > Math.max(4, count / 8)) {
      System.arraycopy(wanted, 0, included, 0, order);
      refactor();
      return;
    }
    for (int i = size - 1; i >= 0; i--) {
      if (!wanted[variables[i]]) {
        remove(i);
      }
    }
    for (int j = 0; j < order; j++) {
      if (wanted[j] && !included[j]) {
        append(j);
      }
    }
    updated |= changes > 0;
  }

  /** Makes this the factor of the whole matrix. */
  public void selectAll() {
    Arrays.fill(included, true);
    refactor();
  }

  /** Solves on the selected variables, and gives 0 for the others. */
  public double[] solve(double[] right) {
    double[] y = new double[size];
    for (int i = 0; i < size; i++) {
      y[i] = right[variables[i]];
    }
    forward(y);
    for (int i = size - 1; i >= 0; i--) {
      int diagonal = i * stride + i;
      y[i] = (y[i] - KERNELS.dot(factor, diagonal + 1, y, i + 1, size - i - 1)) / factor[diagonal];
    }
    double[] solution = new double[order];
    for (int i = 0; i < size; i++) {
      solution[variables[i]] = y[i];
    }
    return solution;
  }

  private void forward(double[] y) {
    for (int i = 0; i < size; i++) {
      int diagonal = i * stride + i;
      y[i] /= factor[diagonal];
      KERNELS.axpy(-y[i], factor, diagonal + 1, y, i + 1, size - i - 1);
    }
  }

  /**
   * Multiplies vectors by the inverse of {@code R'}, in place, so that their inner products become
   * those under the matrix's inverse. It needs {@link #selectAll}, and gains from leading zeros.
   */
  public void whiten(double[][] vectors) {
    for (int i = 0; i < size; i++) {
      int diagonal = i * stride + i;
      for (double[] y : vectors) {
        if (y[i] != 0) {
          y[i] /= factor[diagonal];
          KERNELS.axpy(-y[i], factor, diagonal + 1, y, i + 1, size - i - 1);
        }
      }
    }
  }

  private void refactor() {
    size = 0;
    for (int j = 0; j < order; j++) {
      if (included[j]) {
        variables[size++] = j;
      }
    }
    updated = false;
    jitter = LEAST_JITTER;
    while (!factorise()) {
      jitter *= 100;
      // Cancellation in a sum of curvatures can leave a diagonal far too small.
      if (Double.isInfinite(jitter)) {
        throw new ArithmeticException("The curvature is not finite");
      }
    }
  }

  /**
   * Factorises panel by panel. The Gram kernel sums a panel's effect on the rows below it in the
   * space that those rows will take.
   */
  private boolean factorise() {
    Arrays.fill(factor, 0, Kernels.padded(size) * stride, 0);
    double[] panel = new double[Math.min(PANEL, size) * stride];
    for (int top = 0; top < size; top += PANEL) {
      int height = Math.min(PANEL, size - top);
      for (int i = top; i < top + height; i++) {
        int source = variables[i] * order;
        for (int j = i; j < size; j++) {
          factor[i * stride + j] = matrix[source + variables[j]] - factor[i * stride + j];
        }
        factor[i * stride + i] += jitter * matrix[source + variables[i]];
      }
      int next = top + height;
      if (!factorisePanel(top, next)) {
        return false;
      }
      if (next < size) {
        System.arraycopy(factor, top * stride, panel, 0, height * stride);
        KERNELS.gram(panel, height, next, Kernels.padded(size), stride, factor);
      }
    }
    return true;
  }

  /** Eliminates the rows of one panel. Returns false at a pivot that is not positive. */
  private boolean factorisePanel(int top, int next) {
    for (int i = top; i < next; i++) {
      int diagonal = i * stride + i;
      for (int above = top; above < i; above++) {
        int source = above * stride + i;
        KERNELS.axpy(-factor[source], factor, source, factor, diagonal, size - i);
      }
      if (!(factor[diagonal] > 0)) {
        return false;
      }
      factor[diagonal] = Math.sqrt(factor[diagonal]);
      double inverse = 1 / factor[diagonal];
      for (int j = 1; j < size - i; j++) {
        factor[diagonal + j] *= inverse;
      }
    }
    return true;
  }

  private void append(int variable) {
    double[] column = new double[size];
    for (int i = 0; i < size; i++) {
      column[i] = matrix[variable * order + variables[i]];
    }
    forward(column);
    for (int i = 0; i < size; i++) {
      factor[i * stride + size] = column[i];
    }
    double diagonal = matrix[variable * order + variable];
    double rest = diagonal * (1 + jitter) - Vectors.dot(column, column);
    factor[size * stride + size] = Math.sqrt(Math.max(rest, jitter * diagonal));
    variables[size++] = variable;
    included[variable] = true;
  }

  /** Drops a column, and rotates the rows below it back into a triangle. */
  private void remove(int place) {
    included[variables[place]] = false;
    size--;
    System.arraycopy(variables, place + 1, variables, place, size - place);
    for (int i = 0; i <= size; i++) {
      int first = Math.max(place, i - 1);
      System.arraycopy(factor, i * stride + first + 1, factor, i * stride + first, size - first);
    }
    for (int i = place; i < size; i++) {
      int upper = i * stride;
      int lower = upper + stride;
      double length = Math.hypot(factor[upper + i], factor[lower + i]);
      double cos = factor[upper + i] / length;
      double sin = factor[lower + i] / length;
      for (int j = i; j < size; j++) {
        double a = factor[upper + j];
        double b = factor[lower + j];
        factor[upper + j] = cos * a + sin * b;
        factor[lower + j] = cos * b - sin * a;
      }
    }
  }
}
