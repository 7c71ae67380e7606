package rpdg.problem.geometry;

import java.util.stream.IntStream;
import rpdg.problem.BadInputException;

/** A box with a weighted L1 term. Its prox gives exact zeros and exact bounds. */
record Box(double[] lower, double[] upper, double[] l1) implements Geometry {
  Box {
    if (upper.length != lower.length || l1.length != lower.length) {
      throw new BadInputException("A box's bounds and L1 weights must have one length");
    }
    for (int j = 0; j < lower.length; j++) {
      // The difference is NaN when both bounds are the same infinity.
      if (!(upper[j] - lower[j] >= 0)) {
        throw new BadInputException(
            "Coordinate " + j + " has no value from " + lower[j] + " to " + upper[j]);
      }
      if (!(l1[j] >= 0 && Double.isFinite(l1[j]))) {
        throw new BadInputException("The L1 weight of coordinate " + j + " cannot be " + l1[j]);
      }
    }
  }

  @Override
  public double[] minimise(double[] slope, double weight) {
    double[] x = new double[lower.length];
    for (int j = 0; j < x.length; j++) {
      double shrunk = Math.max(-l1[j], Math.min(l1[j], slope[j])) - slope[j];
      x[j] = Math.max(lower[j], Math.min(upper[j], shrunk / weight));
    }
    return x;
  }

  @Override
  public double h(double[] x) {
    return IntStream.range(0, x.length).mapToDouble(j -> l1[j] * Math.abs(x[j])).sum();
  }

  @Override
  public boolean contains(double[] x) {
    return x.length == lower.length
        && IntStream.range(0, x.length).allMatch(j -> lower[j] <= x[j] && x[j] <= upper[j]);
  }

  @Override
  public double reach(double[] centre) {
    double sum = 0;
    for (int j = 0; j < centre.length; j++) {
      double furthest = Math.max(upper[j] - centre[j], centre[j] - lower[j]);
      sum += furthest * furthest;
    }
    return sum / 2;
  }
}
