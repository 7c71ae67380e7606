package rpdg.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/** The rows of each group by class, while there are few enough groups to keep count of. */
final class GroupCensus implements Serializable {
  private static final long serialVersionUID = 1;

  /** Past this many pairs of a group and a class, chance alone makes the folds nearly even. */
  private static final int MOST_PAIRS = 20_000;

  /** A bound on a census's size when it is sent. */
  static final long BYTES = 128L * MOST_PAIRS;

  private final HashMap<Long, Map<Integer, Long>> groups = new HashMap<>();
  private int pairs;

  void add(long group, int stratum, long rows) {
    if (complete()) {
      Map<Integer, Long> strata = groups.computeIfAbsent(group, absent -> new HashMap<>());
      pairs += strata.merge(stratum, rows, Long::sum) == rows ? 1 : 0;
    }
  }

  /** Adds the other's rows to these. */
  GroupCensus merge(GroupCensus other) {
    other.groups.forEach((group, strata) -> strata.forEach((c, rows) -> add(group, c, rows)));
    return this;
  }

  /** Whether {@link #groups} has every row. */
  boolean complete() {
    return pairs <= MOST_PAIRS;
  }

  Map<Long, Map<Integer, Long>> groups() {
    return groups;
  }
}
