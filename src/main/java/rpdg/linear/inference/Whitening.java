package rpdg.linear.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rpdg.data.exact.Directions;
import rpdg.data.sweep.OuterProducts;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;

/**
 * Gram-Schmidt on regressors that are known by their inner products A. It keeps their order, so of
 * columns that depend on each other the last is found redundant, as in R. The orthonormal
 * combinations are the rows of a triangular W, and {@code W'W} is the inverse of A.
 */
final class Whitening {
  /** What is left of a column has too few digits below this share of its terms' squares. */
  private static final double WEAK = 1e-6;

  /** Terms below this share of a combination's length are the rounding of the products. */
  private static final double NOISE = 1e-11;

  /** Twice the solver's, so that it never finds columns equal that are kept here. */
  private static final double AGREEMENT = 2 * Directions.AGREEMENT;

  private final double[] @Nullable [] rows;
  private final SortedMap<Integer, double[]> weak = new TreeMap<>();
  private final SortedMap<Integer, double[]> flat = new TreeMap<>();

  /**
   * Takes A as a lower triangle that is packed by rows.
   *
   * @param sizes the length of each regressor if nothing had cancelled, which sets its rounding
   */
  Whitening(double[] triangle, double[] sizes) {
    rows = new double[sizes.length][];
    double[] lengths = lengths(triangle, sizes.length);
    for (int j = 0; j < rows.length; j++) {
      int products = OuterProducts.start(j);
      double[] rest = new double[j + 1];
      rest[j] = 1;
      double square = triangle[products + j];
      for (int i = 0; i < j; i++) {
        double[] unit = rows[i];
        if (unit != null) {
          double along = Kernels.BEST.dot(unit, 0, triangle, products, i + 1);
          Kernels.BEST.axpy(-along, unit, 0, rest, 0, i + 1);
          square -= along * along;
        }
      }
      judge(rest, square, lengths, sizes);
    }
  }

  /** The roots of a packed triangle's diagonal. */
  static double[] lengths(double[] triangle, int order) {
    double[] lengths = new double[order];
    Arrays.setAll(lengths, j -> Math.sqrt(triangle[OuterProducts.start(j) + j]));
    return lengths;
  }

  /** Takes what the earlier regressors leave of one, and the squared length of that. */
  private void judge(double[] rest, double square, double[] lengths, double[] sizes) {
    int j = rest.length - 1;
    double terms = 0;
    double size = 0;
    for (int k = 0; k <= j; k++) {
      terms += (rest[k] * lengths[k]) * (rest[k] * lengths[k]);
      size += Math.abs(rest[k]) * sizes[k];
    }
    if (Math.sqrt(Math.max(square, WEAK * terms)) <= AGREEMENT * size) {
      flat.put(j, rest);
    } else if (square > WEAK * terms) {
      Vectors.scale(1 / Math.sqrt(square), rest);
      rows[j] = rest;
    } else {
      // Traces of other columns would make a sparse combination dense.
      double noise = NOISE * Math.sqrt(terms);
      Arrays.setAll(rest, k -> k < j && Math.abs(rest[k]) * lengths[k] < noise ? 0 : rest[k]);
      weak.put(j, rest);
    }
  }

  /** Row j of W, up to its diagonal; null for a weak or flat regressor. */
  double @Nullable [] row(int j) {
    return rows[j];
  }

  /** For each regressor that the products cannot resolve, about what the earlier ones leave. */
  Map<Integer, double[]> weak() {
    return weak;
  }

  /** For each regressor that the earlier ones explain, the combination that is 0 in every row. */
  Map<Integer, double[]> flat() {
    return flat;
  }
}
