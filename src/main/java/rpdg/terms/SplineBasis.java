package rpdg.terms;

import static rpdg.terms.sql.Sql.number;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cubic B-splines on some knots, of which the outer two count four times. They sum to 1, and
 * beyond the outer knots they keep their last values.
 *
 * <p>Between knots {@code i} and {@code i + 1} only the functions {@code i} to {@code i + 3} are
 * not 0. Each is held there as a polynomial in the share of the way, which SQL can evaluate too.
 */
final class SplineBasis implements Serializable {
  private static final long serialVersionUID = 1;

  /** The functions that are not 0 at a point, and the coefficients of each. */
  private static final int ORDER = 4;

  private final double[] knots;
  private final double[][][] pieces;

  /** Takes two or more knots, strictly ascending. */
  SplineBasis(List<Double> knots) {
    this.knots = knots.stream().mapToDouble(Double::doubleValue).toArray();
    pieces = new double[this.knots.length - 1][][];
    Arrays.setAll(pieces, this::coxDeBoor);
  }

  static int width(int knots) {
    return knots + ORDER - 2;
  }

  /** An expression in {@code x} for each function. */
  List<String> sql(String x) {
    return IntStream.range(0, width(knots.length)).mapToObj(function -> sql(function, x)).toList();
  }

  private String sql(int function, String x) {
    int first = Math.max(0, function - (ORDER - 1));
    StringBuilder sql = new StringBuilder("CASE");
    sql.append(
        " WHEN %s <= %s THEN %s".formatted(x, number(knots[first]), number(function == 0 ? 1 : 0)));
    for (int i = first; i <= Math.min(function, pieces.length - 1); i++) {
      double[] c = pieces[i][function - i];
      String u = "((%s - %s) / %s)".formatted(x, number(knots[i]), number(knots[i + 1] - knots[i]));
      sql.append(
          " WHEN %s < %s THEN %s + %s * (%s + %s * (%s + %s * %s))"
              .formatted(
                  x,
                  number(knots[i + 1]),
                  number(c[0]),
                  u,
                  number(c[1]),
                  u,
                  number(c[2]),
                  u,
                  number(c[3])));
    }
    return sql + " ELSE %s END".formatted(number(function == width(knots.length) - 1 ? 1 : 0));
  }

  void write(double x, int start, SparseRow row) {
    double within = Math.max(knots[0], Math.min(knots[knots.length - 1], x));
    int found = Arrays.binarySearch(knots, within + 0.0);
    int i = Math.min(found >= 0 ? found : -found - 2, pieces.length - 1);
    double u = (within - knots[i]) / (knots[i + 1] - knots[i]);
    for (int j = 0; j < ORDER; j++) {
      double[] c = pieces[i][j];
      // Rounding would leave a trace of the function that ends at the last knot.
      double value = u == 1 ? (j == ORDER - 1 ? 1 : 0) : c[0] + u * (c[1] + u * (c[2] + u * c[3]));
      if (value != 0) {
        row.add(start + i + j, value);
      }
    }
  }

  /**
   * A function of one degree less, on the knots from a to b, gives (x-a)/(b-a) of itself onward.
   */
  private double[][] coxDeBoor(int interval) {
    double[][] lower = {{1, 0, 0, 0}};
    for (int degree = 1; degree < ORDER; degree++) {
      double[][] higher = new double[degree + 1][ORDER];
      for (int j = 0; j < degree; j++) {
        double a = knots[Math.max(0, interval + j + 1 - degree)];
        double b = knots[Math.min(knots.length - 1, interval + j + 1)];
        double constant = (knots[interval] - a) / (b - a);
        double slope = (knots[interval + 1] - knots[interval]) / (b - a);
        for (int power = 0; power < ORDER; power++) {
          double onward =
              constant * lower[j][power] + (power > 0 ? slope * lower[j][power - 1] : 0);
          higher[j + 1][power] += onward;
          higher[j][power] += lower[j][power] - onward;
        }
      }
      lower = higher;
    }
    return lower;
  }
}
