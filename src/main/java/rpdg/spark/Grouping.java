package rpdg.spark;

import java.io.Serializable;

/**
 * A column that is read beside the rows, as a hash of each value.
 *
 * @param ways a bit for each column of clusters that the hash combines; 0 for the groups of folds
 */
record Grouping(String name, int ways) implements Serializable {
  String role() {
    return ways > 0 ? "cluster" : "fold";
  }

  long of(Observation row) {
    long hash = ways == 0 ? row.group : 0;
    for (int way = 0; way < row.clusters.length; way++) {
      if ((ways >> way & 1) == 1) {
        hash = hash * 0x9E3779B97F4A7C15L + row.clusters[way];
      }
    }
    return hash;
  }
}
