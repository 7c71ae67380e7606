package rpdg.spark;

import java.io.Serializable;

/**
 * A column that is read beside the rows, as a hash of each value.
 *
 * @param clusters whether its values are clusters, and not groups for folds
 */
record Grouping(String name, boolean clusters) implements Serializable {
  String role() {
    return clusters ? "cluster" : "fold";
  }
}
