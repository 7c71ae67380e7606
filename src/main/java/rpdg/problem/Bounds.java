package rpdg.problem;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A box around a model's coefficients, in the data's units.
 *
 * @param lower the least values
 * @param upper the greatest values
 */
public record Bounds(Side lower, Side upper) implements Serializable {
  public static final Bounds NONE =
      new Bounds(Side.all(Double.NEGATIVE_INFINITY), Side.all(Double.POSITIVE_INFINITY));

  /**
   * One side of the box.
   *
   * @param others the bound on every column that is not listed
   * @param columns the listed columns, ascending
   * @param values the listed columns' bounds: a row for each output, or one row for all
   * @param intercepts a bound for each output's intercept, or none at all
   */
  public record Side(double others, int[] columns, double[][] values, double[] intercepts)
      implements Serializable {
    /** The same bound on every coefficient, and none on the intercepts. */
    public static Side all(double bound) {
      return new Side(bound, new int[0], new double[1][0], new double[0]);
    }

    public double get(int output, int column) {
      int at = Arrays.binarySearch(columns, column);
      return at < 0 ? others : values[values.length == 1 ? 0 : output][at];
    }

    private Side zeroAt(Set<Integer> zeros) {
      int[] listed =
          IntStream.concat(Arrays.stream(columns), zeros.stream().mapToInt(j -> j))
              .distinct()
              .sorted()
              .toArray();
      double[][] all = new double[values.length][];
      Arrays.setAll(
          all,
          k -> Arrays.stream(listed).mapToDouble(j -> zeros.contains(j) ? 0 : get(k, j)).toArray());
      return new Side(others, listed, all, intercepts);
    }

    private double intercept(int output, double unbounded) {
      return intercepts.length == 0 ? unbounded : intercepts[output];
    }
  }

  /** The same, with some features held at 0. */
  public Bounds zeroAt(int[] features) {
    Set<Integer> zeros = Arrays.stream(features).boxed().collect(Collectors.toSet());
    return zeros.isEmpty() ? this : new Bounds(lower.zeroAt(zeros), upper.zeroAt(zeros));
  }

  public double lowerIntercept(int output) {
    return lower.intercept(output, Double.NEGATIVE_INFINITY);
  }

  public double upperIntercept(int output) {
    return upper.intercept(output, Double.POSITIVE_INFINITY);
  }

  /** Whether no intercept has a finite bound. */
  public boolean interceptsFree() {
    return Arrays.stream(lower.intercepts).allMatch(Double::isInfinite)
        && Arrays.stream(upper.intercepts).allMatch(Double::isInfinite);
  }
}
