package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import rpdg.problem.loss.Labels;
import rpdg.terms.cell.Spelling;

/**
 * The label's column.
 *
 * @param domain the labels that the loss takes
 * @param classes the user's labels for the classes 0, 1, ...; empty for a regression
 * @param verbatim whether words such as NA are classes, and not missing
 * @param spelling how the numbers of a regression are written
 */
public record Target(
    String column, Labels domain, List<String> classes, boolean verbatim, Spelling spelling)
    implements Serializable {

  /** The class that a label means, however its case, number or truth value is written, or -1. */
  public int classOf(String label) {
    return Classes.finder(classes).applyAsInt(label);
  }
}
