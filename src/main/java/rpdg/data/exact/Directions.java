package rpdg.data.exact;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.WideSums;

/**
 * Sparse combinations of a subspace's variables, each of which gives every row a further column.
 */
public final class Directions implements Serializable {
  private static final long serialVersionUID = 1;

  /** Terms that cancel to this share of their size agree, as text of 15 digits can show no more. */
  public static final double AGREEMENT = 0x1p-46;

  private final Subspace subspace;
  private final int count;

  /** For each variable, the directions that have it, and its factor in each. */
  private final int[][] users;

  private final double[][] factors;

  /** For each direction and output, the size of the terms that storing has taken off every row. */
  private final double[] shifted;

  /** Takes a vector of variables for each direction, and the shift of each stored column. */
  public Directions(Subspace subspace, List<double[]> vectors, double[] shifts) {
    this.subspace = subspace;
    this.count = vectors.size();
    this.users = new int[subspace.size()][];
    this.factors = new double[subspace.size()][];
    int outputs = subspace.layout().outputs();
    this.shifted = new double[count * outputs];
    for (int v = 0; v < users.length; v++) {
      int variable = v;
      users[v] = IntStream.range(0, count).filter(d -> vectors.get(d)[variable] != 0).toArray();
      factors[v] = Arrays.stream(users[v]).mapToDouble(d -> vectors.get(d)[variable]).toArray();
      int column = subspace.column(v);
      double shift = column == 0 || column > shifts.length ? 0 : shifts[column - 1];
      for (int i = 0; i < users[v].length; i++) {
        shifted[users[v][i] * outputs + v / subspace.columns().length] +=
            Math.abs(shift * factors[v][i]);
      }
    }
  }

  int count() {
    return count;
  }

  Subspace subspace() {
    return subspace;
  }

  /** What the directions do to one row's margins. */
  final class Moves {
    private final int outputs = subspace.layout().outputs();
    final int[] slots = subspace.slots();
    private final WideSums sums = new WideSums(count * outputs);
    private final double[] sizes = new double[count * outputs];

    void set(RowWalk row) {
      for (int at = 0; at < sizes.length; at++) {
        sums.set(at, 0);
        sizes[at] = 0;
      }
      for (int e = 0; e < row.size; e++) {
        int slot = slots[row.columns[e]];
        for (int k = 0; slot >= 0 && k < outputs; k++) {
          int v = k * subspace.columns().length + slot;
          for (int i = 0; i < users[v].length; i++) {
            int at = users[v][i] * outputs + k;
            sums.add(at, row.values[e], factors[v][i]);
            sizes[at] += Math.abs(row.values[e] * factors[v][i]);
          }
        }
      }
    }

    /** The move of an output's margin, less that of a reference output unless that is -1. */
    double move(int direction, int output, int reference) {
      int at = direction * outputs;
      return reference < 0 ? sums.value(at + output) : sums.difference(at + output, at + reference);
    }

    /** The size of the terms of that move. */
    double size(int direction, int output, int reference) {
      return both(sizes, direction * outputs, output, reference);
    }

    /** Whether that move is more than the rounding of the data, as the user gave it. */
    boolean differs(int direction, int output, int reference) {
      double size =
          size(direction, output, reference)
              + both(shifted, direction * outputs, output, reference);
      return Math.abs(move(direction, output, reference)) > AGREEMENT * size;
    }

    private static double both(double[] table, int at, int output, int reference) {
      return table[at + output] + (reference < 0 ? 0 : table[at + reference]);
    }
  }
}
