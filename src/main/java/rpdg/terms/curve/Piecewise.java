package rpdg.terms.curve;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.terms.sql.Sql;

/**
 * Functions that are polynomials of at most the third degree between some edges, and level beyond
 * them. A piece is held by its coefficients in the share of the way through its interval.
 */
public final class Piecewise implements Serializable {
  private static final long serialVersionUID = 1;

  /** The coefficients of a piece. */
  static final int ORDER = 4;

  /** The functions are of about the size 1, so a smaller coefficient is what rounding has left. */
  private static final double TRACE = 1e-13;

  private final double[] edges;

  /** The intervals at each end that lie beyond the training range. */
  private final int margin;

  /** For each function, the pieces of all intervals in turn. */
  private final double[][] functions;

  /** For each interval, the ascending functions that are not 0 in it. */
  private final int[][] present;

  Piecewise(double[] edges, int margin, double[][] functions) {
    this.edges = edges;
    this.margin = margin;
    this.functions = new double[functions.length][];
    Arrays.setAll(
        this.functions,
        f -> Arrays.stream(functions[f]).map(c -> Math.abs(c) < TRACE ? 0 : c).toArray());
    present = new int[edges.length - 1][];
    Arrays.setAll(
        present,
        i ->
            IntStream.range(0, functions.length)
                .filter(f -> Arrays.stream(piece(f, i)).anyMatch(c -> c != 0))
                .toArray());
  }

  /** Sets a function's first and last piece to the tangents of their neighbours. */
  static void extend(double[] edges, double[] function) {
    int last = edges.length - 2;
    function[1] = function[ORDER + 1] * (edges[1] - edges[0]) / (edges[2] - edges[1]);
    function[0] = function[ORDER] - function[1];
    double stretch = (edges[last + 1] - edges[last]) / (edges[last] - edges[last - 1]);
    double slope = 0;
    for (int power = 0; power < ORDER; power++) {
      function[last * ORDER] += function[(last - 1) * ORDER + power];
      slope += power * function[(last - 1) * ORDER + power];
    }
    function[last * ORDER + 1] = Math.abs(slope) < TRACE ? 0 : stretch * slope;
  }

  private double[] piece(int function, int interval) {
    return Arrays.copyOfRange(functions[function], interval * ORDER, (interval + 1) * ORDER);
  }

  /** Other functions, each given by its weights for these. */
  Piecewise combined(List<double[]> weights) {
    double[][] sums = new double[weights.size()][functions[0].length];
    for (int s = 0; s < sums.length; s++) {
      for (int f = 0; f < functions.length; f++) {
        Vectors.axpy(weights.get(s)[f], functions[f], sums[s]);
      }
    }
    return new Piecewise(edges, margin, sums);
  }

  /** The interval that a place is in, or is nearest to. */
  public int interval(double place) {
    int low = 0;
    for (int left = present.length; left > 1; left -= left / 2) {
      low = edges[low + left / 2] <= place ? low + left / 2 : low;
    }
    return low;
  }

  /** The share of the way through an interval. */
  public double way(int interval, double place) {
    double way = (place - edges[interval]) / (edges[interval + 1] - edges[interval]);
    return way < 0 ? 0 : way > 1 ? 1 : way;
  }

  /** The ascending functions that are not 0 in an interval. */
  public int[] present(int interval) {
    return present[interval];
  }

  public double value(int function, int interval, double way) {
    double[] c = functions[function];
    int at = interval * ORDER;
    return c[at] + way * (c[at + 1] + way * (c[at + 2] + way * c[at + 3]));
  }

  /**
   * The integrals over the training range of the products of two functions' derivatives of some
   * order, where that range has the length 1.
   */
  public double[][] products(int derivative) {
    double[][] sums = new double[functions.length][functions.length];
    double span = edges[edges.length - 1 - margin] - edges[margin];
    for (int i = margin; i < present.length - margin; i++) {
      double scale = StrictMath.pow((edges[i + 1] - edges[i]) / span, 1 - 2 * derivative);
      for (int f : present[i]) {
        for (int g : present[i]) {
          sums[f][g] += scale * integral(piece(f, i), piece(g, i), derivative);
        }
      }
    }
    return sums;
  }

  private static double integral(double[] first, double[] second, int derivative) {
    double sum = 0;
    for (int a = derivative; a < ORDER; a++) {
      for (int b = derivative; b < ORDER; b++) {
        double product = first[a] * second[b];
        for (int d = 0; d < derivative; d++) {
          product *= (a - d) * (b - d);
        }
        sum += product / (a + b - 2 * derivative + 1);
      }
    }
    return sum;
  }

  /** A function in SQL, given the expression of a place. */
  public String sql(int function, String place) {
    StringBuilder sql = new StringBuilder("CASE");
    String before = Sql.number(value(function, 0, 0));
    for (int i = 0; i <= present.length; i++) {
      String next =
          i < present.length ? sql(function, i, place) : Sql.number(value(function, i - 1, 1));
      if (!next.equals(before)) {
        sql.append(" WHEN %s < %s THEN %s".formatted(place, Sql.number(edges[i]), before));
      }
      before = next;
    }
    return sql.toString().equals("CASE") ? before : sql + " ELSE " + before + " END";
  }

  private String sql(int function, int interval, String place) {
    double width = edges[interval + 1] - edges[interval];
    String way =
        "((%s - %s) / %s)".formatted(place, Sql.number(edges[interval]), Sql.number(width));
    double[] c = piece(function, interval);
    int top = IntStream.range(0, ORDER).filter(power -> c[power] != 0).max().orElse(0);
    String sql = Sql.number(c[top]);
    for (int power = top - 1; power >= 0; power--) {
      sql = "%s + %s * (%s)".formatted(Sql.number(c[power]), way, sql);
    }
    return sql;
  }
}
