package rpdg.terms.curve;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import rpdg.terms.sql.Sql;

/**
 * Where a curve's B-splines lie.
 *
 * @param cyclic whether the knots run from 0 to a period, after which the curve repeats
 * @param knots on the warped scale; two or more, strictly ascending
 */
public record Axis(Warp warp, boolean cyclic, int degree, List<Double> knots)
    implements Serializable {
  /** A curve goes on straight for this share of its range beyond each end, and then stays level. */
  private static final double REACH = 0.25;

  public Axis {
    if (degree < 1
        || degree >= Piecewise.ORDER
        || knots.size() < 2
        || !knots.equals(List.copyOf(new TreeSet<>(knots)))) {
      throw new IllegalArgumentException("has a smooth whose knots or degree are unfit");
    }
  }

  /** Up to so many B-splines of up to some degree, for two or more values. */
  public static Axis of(ValueCounts values, int functions, int degree) {
    Warp warp = Warp.of(values);
    int lower = Math.min(Math.min(degree, functions - 1), values.size() - 1);
    return new Axis(warp, false, lower, values.knots(warp, functions - lower + 1));
  }

  /** The same on a cycle, evenly spaced, and no more than the values have places on it. */
  public static Axis ofCycle(ValueCounts values, int functions, int degree, double period) {
    long phases =
        IntStream.range(0, values.size())
            .mapToDouble(at -> values.value(at) / period)
            .mapToLong(turns -> Math.round(1e4 * (turns - Math.floor(turns))) % 10_000)
            .distinct()
            .count();
    int count = (int) Math.max(2, Math.min(functions, phases));
    return new Axis(
        Warp.NONE,
        true,
        degree,
        IntStream.rangeClosed(0, count)
            .mapToObj(at -> at == count ? period : period * at / count)
            .toList());
  }

  /** The number of B-splines. */
  public int functions() {
    return knots.size() - 1 + (cyclic ? 0 : degree);
  }

  private double span() {
    return knots.get(knots.size() - 1) - knots.get(0);
  }

  /** A value's place among the knots. */
  public double place(double x) {
    return cyclic ? x - span() * Math.floor(x / span()) : warp.apply(x);
  }

  /** The same in SQL. */
  public String sql(String x) {
    return cyclic
        ? "(%1$s - %2$s * floor(%1$s / %2$s))".formatted(x, Sql.number(span()))
        : warp.sql(x);
  }

  /** The B-splines, which add up to 1. */
  public Piecewise splines() {
    int intervals = knots.size() - 1;
    int margin = cyclic ? 0 : 1;
    double[][] functions = new double[functions()][(intervals + 2 * margin) * Piecewise.ORDER];
    for (int i = 0; i < intervals; i++) {
      double[][] pieces = coxDeBoor(i);
      for (int j = 0; j < pieces.length; j++) {
        for (int power = 0; power < Piecewise.ORDER; power++) {
          functions[(i + j) % functions.length][(i + margin) * Piecewise.ORDER + power] +=
              pieces[j][power];
        }
      }
    }
    double[] edges = new double[knots.size() + 2 * margin];
    Arrays.setAll(edges, at -> knot(at - margin));
    if (!cyclic) {
      edges[0] -= REACH * span();
      edges[edges.length - 1] += REACH * span();
      Arrays.stream(functions).forEach(function -> Piecewise.extend(edges, function));
    }
    return new Piecewise(edges, margin, functions);
  }

  /** Greville's abscissa of a B-spline, as a share of the range. They combine them into a line. */
  double abscissa(int function) {
    double sum = IntStream.range(0, degree).mapToDouble(d -> knot(function - d) - knot(0)).sum();
    return sum / degree / span();
  }

  /** Beyond the ends, knots go round the cycle, or else repeat the last. */
  private double knot(int at) {
    int intervals = knots.size() - 1;
    return cyclic
        ? knots.get(Math.floorMod(at, intervals)) + Math.floorDiv(at, intervals) * span()
        : knots.get(Math.max(0, Math.min(intervals, at)));
  }

  /** The B-splines that are not 0 in an interval, as polynomials in the share of its way. */
  private double[][] coxDeBoor(int interval) {
    double[][] lower = {{1, 0, 0, 0}};
    for (int d = 1; d <= degree; d++) {
      double[][] higher = new double[d + 1][Piecewise.ORDER];
      for (int j = 0; j < d; j++) {
        double from = knot(interval + j + 1 - d);
        double length = knot(interval + j + 1) - from;
        double constant = (knot(interval) - from) / length;
        double slope = (knot(interval + 1) - knot(interval)) / length;
        for (int power = 0; power <= d; power++) {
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
