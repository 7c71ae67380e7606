package rpdg.linalg;

/**
 * The truncated, preconditioned conjugate gradient method: Algorithms 5.3 and 7.1 of Nocedal and
 * Wright. Its loops are plain ones, since the Vector API is slow until the JIT has compiled it.
 *
 * @param preconditioner multiplies by an approximate inverse of the matrix
 */
public record ConjugateGradients(LinearOperator matrix, LinearOperator preconditioner) {
  /**
   * Solves for a right side, which it uses up.
   *
   * @param forcing the share of its first squared length that the residual must fall to
   */
  public double[] solve(double[] residual, double forcing, int maxSteps) {
    double[] solution = new double[residual.length];
    double[] scratch = new double[residual.length];
    double[] search = preconditioner.times(residual);
    double size = dot(residual, search);
    double enough = forcing * size;
    for (int step = 0; step < maxSteps && size > enough; step++) {
      matrix.multiply(search, scratch);
      double curvature = dot(search, scratch);
      if (!(curvature > 0)) {
        return step == 0 ? search : solution;
      }
      advance(size / curvature, search, scratch, solution, residual);
      preconditioner.multiply(residual, scratch);
      double nextSize = dot(residual, scratch);
      turn(search, nextSize / size, scratch);
      size = nextSize;
    }
    return solution;
  }

  private static void advance(
      double length, double[] search, double[] image, double[] solution, double[] residual) {
    for (int j = 0; j < search.length; j++) {
      solution[j] += length * search[j];
      residual[j] -= length * image[j];
    }
  }

  private static void turn(double[] search, double kept, double[] towards) {
    for (int j = 0; j < search.length; j++) {
      search[j] = kept * search[j] + towards[j];
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
