package rpdg.data.inference;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import rpdg.linalg.WideSums;

/**
 * The columns that inference works in, one for each variable. At first each is its variable's
 * stored column. One that the others nearly explain is replaced by a combination of stored columns,
 * so that they cancel row by row, before a sum of squares can lose the difference.
 */
public final class Regressors implements Serializable {
  private static final long serialVersionUID = 1;

  /** The variable of each index of a stored model, or -1. */
  private final int[] slots;

  /** The variables whose columns are replaced, ascending. */
  private final int[] replaced;

  /** For each variable, the replacements that use its stored column, and its factor in each. */
  private final int[][] users;

  private final double[][] factors;

  /** Only the driver needs these. */
  private final transient SortedMap<Integer, double[]> combinations;

  /**
   * The stored columns themselves.
   *
   * @param indices of the variables, in a stored model of length {@code stride}
   */
  public static Regressors of(int[] indices, int stride) {
    int[] slots = new int[stride];
    Arrays.fill(slots, -1);
    for (int v = 0; v < indices.length; v++) {
      slots[indices[v]] = v;
    }
    return new Regressors(slots, indices.length, new TreeMap<>());
  }

  private Regressors(int[] slots, int size, SortedMap<Integer, double[]> combinations) {
    this.slots = slots;
    this.combinations = combinations;
    replaced = combinations.keySet().stream().mapToInt(v -> v).toArray();
    users = new int[size][];
    factors = new double[size][];
    double[][] all = combinations.values().toArray(double[][]::new);
    for (int v = 0; v < size; v++) {
      int variable = v;
      users[v] = IntStream.range(0, all.length).filter(d -> all[d][variable] != 0).toArray();
      factors[v] = Arrays.stream(users[v]).mapToDouble(d -> all[d][variable]).toArray();
    }
  }

  public int size() {
    return users.length;
  }

  /** Replaces some regressors, each by a combination of the present ones. */
  public Regressors replacing(Map<Integer, double[]> replacements) {
    SortedMap<Integer, double[]> next = new TreeMap<>(combinations);
    replacements.forEach((variable, combination) -> next.put(variable, toStored(combination)));
    return new Regressors(slots, size(), next);
  }

  /** A combination of the first regressors, as one of the variables' stored columns. */
  public double[] toStored(double[] combination) {
    double[] stored = Arrays.copyOf(combination, size());
    for (int v : replaced) {
      stored[v] = 0;
    }
    for (int v = 0; v < stored.length; v++) {
      for (int i = 0; i < users[v].length && replaced[users[v][i]] < combination.length; i++) {
        stored[v] += combination[replaced[users[v][i]]] * factors[v][i];
      }
    }
    return stored;
  }

  /** One row's regressors, in any order. There is room for one more entry. */
  public final class RegressorRow {
    public final int[] variables = new int[size() + 1];
    public final double[] values = new double[variables.length];
    public int count;

    private final WideSums sums = new WideSums(replaced.length);

    /** Takes a stored row: the first {@code length} indices and entries. */
    public void set(int[] indices, double[] entries, int length) {
      count = 0;
      for (int e = 0; e < length; e++) {
        if (slots[indices[e]] >= 0) {
          append(slots[indices[e]], entries[e]);
        }
      }
      if (replaced.length > 0) {
        replace();
      }
    }

    private void replace() {
      int stored = count;
      count = 0;
      for (int e = 0; e < stored; e++) {
        int v = variables[e];
        for (int i = 0; i < users[v].length; i++) {
          sums.add(users[v][i], values[e], factors[v][i]);
        }
        if (Arrays.binarySearch(replaced, v) < 0) {
          append(v, values[e]);
        }
      }
      for (int d = 0; d < replaced.length; d++) {
        if (sums.value(d) != 0) {
          append(replaced[d], sums.value(d));
        }
        sums.set(d, 0);
      }
    }

    void append(int variable, double value) {
      variables[count] = variable;
      values[count++] = value;
    }
  }
}
