package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import rpdg.problem.loss.Labels;

/**
 * The label's column.
 *
 * @param domain the labels that the loss takes
 * @param classes the user's labels for the classes 0, 1, ...; empty for a regression
 * @param verbatim whether words such as NA are classes, and not missing
 */
public record Target(String column, Labels domain, List<String> classes, boolean verbatim)
    implements Serializable {

  /** The class that a label means, however its number or truth value is spelt, or -1. */
  public int classOf(String label) {
    return classes.stream().map(Classes::key).toList().indexOf(Classes.key(label));
  }
}
