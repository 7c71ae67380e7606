package rpdg.job.auto;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Cholesky;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;

/**
 * Some features of the sampled rows, in compressed rows, with a quadratic penalty. It stands in for
 * a term while that is on trial.
 *
 * @param roughness the penalty's matrix, row by row; null for a ridge of features that seldom meet
 */
record TrialBasis(
    int width, int[] starts, int[] indices, double[] values, double @Nullable [] roughness) {

  /** Adds the rows' margins under some coefficients. */
  void addMargins(double[] coefficients, double[] margins) {
    for (int row = 0; row < margins.length; row++) {
      margins[row] += margin(coefficients, row);
    }
  }

  double margin(double[] coefficients, int row) {
    double sum = 0;
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      sum += values[e] * coefficients[indices[e]];
    }
    return sum;
  }

  /** The gradient of a loss that has these slopes in the rows' margins. */
  double[] gradient(double[] slopes) {
    double[] sums = new double[width];
    for (int row = 0; row < slopes.length; row++) {
      double slope = slopes[row];
      for (int e = starts[row]; slope != 0 && e < starts[row + 1]; e++) {
        sums[indices[e]] += slope * values[e];
      }
    }
    return sums;
  }

  /** The gradient of the penalty at strength 1. */
  double[] penaltyGradient(double[] coefficients) {
    double[] matrix = roughness;
    double[] product = coefficients.clone();
    if (matrix != null) {
      Arrays.setAll(product, j -> Kernels.BEST.dot(matrix, j * width, coefficients, 0, width));
    }
    return product;
  }

  /**
   * For a strength of the penalty, solves Newton's equations of these features alone. Without a
   * {@link #roughness} it takes only the Hessian's diagonal.
   */
  DoubleFunction<UnaryOperator<double[]>> newton(double[] curvatures) {
    double[] matrix = roughness;
    if (matrix == null) {
      double[] diagonal = diagonal(curvatures);
      return strength ->
          gradient -> {
            double[] step = new double[width];
            Arrays.setAll(step, j -> gradient[j] / (diagonal[j] + strength));
            return step;
          };
    }
    double[] hessian = hessian(curvatures);
    return strength -> {
      Cholesky factor = new Cholesky(Vectors.plus(hessian, strength, matrix), width);
      factor.selectAll();
      return factor::solve;
    };
  }

  private double[] diagonal(double[] curvatures) {
    double[] sums = new double[width];
    for (int row = 0; row < curvatures.length; row++) {
      for (int e = starts[row]; e < starts[row + 1]; e++) {
        sums[indices[e]] += curvatures[row] * values[e] * values[e];
      }
    }
    return sums;
  }

  private double[] hessian(double[] curvatures) {
    double[] sums = new double[width * width];
    for (int row = 0; row < curvatures.length; row++) {
      int end = starts[row + 1];
      for (int e = starts[row]; curvatures[row] != 0 && e < end; e++) {
        double weighted = curvatures[row] * values[e];
        int line = indices[e] * width;
        for (int other = e; other < end; other++) {
          sums[line + indices[other]] += weighted * values[other];
        }
      }
    }
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < i; j++) {
        sums[i * width + j] += sums[j * width + i];
        sums[j * width + i] = sums[i * width + j];
      }
    }
    return sums;
  }

  /** The products of its features and another's. A surface is rough where either side is. */
  TrialBasis times(TrialBasis other) {
    int rows = starts.length - 1;
    int[] ends = new int[rows + 1];
    for (int row = 0; row < rows; row++) {
      ends[row + 1] =
          ends[row] + (starts[row + 1] - starts[row]) * (other.starts[row + 1] - other.starts[row]);
    }
    int[] places = new int[ends[rows]];
    double[] products = new double[ends[rows]];
    for (int row = 0, at = 0; row < rows; row++) {
      for (int a = starts[row]; a < starts[row + 1]; a++) {
        for (int b = other.starts[row]; b < other.starts[row + 1]; b++, at++) {
          places[at] = indices[a] * other.width + other.indices[b];
          products[at] = values[a] * other.values[b];
        }
      }
    }
    return new TrialBasis(width * other.width, ends, places, products, roughnessWith(other));
  }

  private double @Nullable [] roughnessWith(TrialBasis other) {
    if (roughness == null && other.roughness == null) {
      return null;
    }
    int inner = other.width;
    int all = width * inner;
    double[] sum = new double[all * all];
    for (int i = 0; i < all; i++) {
      for (int a = 0; roughness != null && a < width; a++) {
        sum[i * all + a * inner + i % inner] += roughness[i / inner * width + a];
      }
      for (int b = 0; other.roughness != null && b < inner; b++) {
        sum[i * all + i / inner * inner + b] += other.roughness[i % inner * inner + b];
      }
    }
    return sum;
  }
}
