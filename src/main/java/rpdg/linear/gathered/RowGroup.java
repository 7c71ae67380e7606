package rpdg.linear.gathered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows whose slopes move together. Most stand alone. Rows that nearly agree must not: with unlike
 * labels, they would undo each other's moves for thousands of sweeps.
 *
 * @param stiffness see {@link DualRows#stiffness(int[])}
 */
record RowGroup(int[] rows, double[] stiffness) {
  /** The most rows of a group, which is solved by a dense factorisation. */
  static final int MOST_ROWS = 8;

  /** Rows with a lesser cosine leave under half of an error after each sweep. */
  private static final double ALIKE = 0.7;

  /**
   * In the rows' order. Those that nearly agree share their rarest column, so only such are
   * compared.
   */
  static List<RowGroup> partition(DualRows data, int[] members) {
    long[] keys =
        Arrays.stream(members).mapToLong(i -> (long) data.rarestColumn(i) << 32 | i).toArray();
    Arrays.sort(keys);
    List<RowGroup> groups = new ArrayList<>();
    for (int from = 0, to = 1; from < keys.length; from = to++) {
      while (to < Math.min(keys.length, from + MOST_ROWS) && keys[to] >> 32 == keys[from] >> 32) {
        to++;
      }
      int[] rows = new int[to - from];
      for (int a = 0; a < rows.length; a++) {
        rows[a] = (int) keys[from + a];
      }
      groups.addAll(of(data, rows).split(data));
    }
    groups.sort(Comparator.comparingInt(group -> group.rows[0]));
    return groups;
  }

  private static RowGroup of(DualRows data, int[] rows) {
    return new RowGroup(
        rows, rows.length == 1 ? new double[] {data.stiffness(rows[0])} : data.stiffness(rows));
  }

  double stiffness(int a, int b) {
    return stiffness[a * rows.length + b];
  }

  /** Each row joins the first that it nearly agrees with. */
  private List<RowGroup> split(DualRows data) {
    if (rows.length == 1) {
      return List.of(this);
    }
    int[] leaders = new int[rows.length];
    for (int a = 0; a < rows.length; a++) {
      int b = 0;
      while (b < a && stiffness(a, b) < ALIKE * Math.sqrt(stiffness(a, a) * stiffness(b, b))) {
        b++;
      }
      leaders[a] = b < a ? leaders[b] : a;
    }
    return Arrays.stream(leaders)
        .distinct()
        .mapToObj(leader -> IntStream.range(0, rows.length).filter(a -> leaders[a] == leader))
        .map(indices -> of(data, indices.map(a -> rows[a]).toArray()))
        .toList();
  }
}
