package rpdg.data.exact;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.problem.Layout;

/**
 * The parameters that an exact curvature covers: some columns of every output. They are numbered
 * from 0, output by output, and called variables.
 *
 * @param columns ascending, from the intercept's 0. Huber's scale counts as one past the last
 */
public record Subspace(Layout layout, int[] columns) implements Serializable {
  public int size() {
    return layout.outputs() * columns.length;
  }

  /** Where a variable is in the solver's vector. */
  public int index(int variable) {
    return variable / columns.length * layout.stride() + column(variable);
  }

  public int[] indices() {
    return IntStream.range(0, size()).map(this::index).toArray();
  }

  public int column(int variable) {
    return columns[variable % columns.length];
  }

  /** A vector of all parameters, which is 0 outside the subspace. */
  public double[] spread(double[] variables) {
    double[] x = new double[layout.dimension()];
    for (int v = 0; v < variables.length; v++) {
      x[index(v)] = variables[v];
    }
    return x;
  }

  /** Where each column is in the subspace, or -1. */
  int[] slots() {
    int[] slots = new int[layout.stride() + 1];
    Arrays.fill(slots, -1);
    for (int i = 0; i < columns.length; i++) {
      slots[columns[i]] = i;
    }
    return slots;
  }
}
