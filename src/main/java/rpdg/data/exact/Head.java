package rpdg.data.exact;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.problem.Shape;

/**
 * The places that an exact curvature covers: some columns of every output. They are numbered from
 * 0, output by output, and called variables.
 *
 * @param columns ascending, from the intercept's 0. Huber's scale counts as one past the last
 */
public record Head(Shape shape, int[] columns) implements Serializable {
  public int size() {
    return shape.outputs() * columns.length;
  }

  /** Where a variable is in the solver's vector. */
  public int place(int variable) {
    return variable / columns.length * shape.stride() + column(variable);
  }

  public int[] places() {
    return IntStream.range(0, size()).map(this::place).toArray();
  }

  public int column(int variable) {
    return columns[variable % columns.length];
  }

  /** A vector of all places, which is 0 outside the head. */
  public double[] spread(double[] variables) {
    double[] x = new double[shape.dimension()];
    for (int v = 0; v < variables.length; v++) {
      x[place(v)] = variables[v];
    }
    return x;
  }

  /** Where each column is in the head, or -1. */
  int[] slots() {
    int[] slots = new int[shape.stride() + 1];
    Arrays.fill(slots, -1);
    for (int i = 0; i < columns.length; i++) {
      slots[columns[i]] = i;
    }
    return slots;
  }
}
