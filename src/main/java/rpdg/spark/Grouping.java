package rpdg.spark;

import java.io.Serializable;
import rpdg.linear.inference.Clustering;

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
    return ways == 0 ? row.group : Clustering.key(row.clusters, ways);
  }
}
