package rpdg.job.gate;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Whether a new model may replace the current one.
 *
 * @param reason a sentence without its full stop, for the user and the registry's log
 * @param against the number of the version that it was compared with; 0 for none
 * @param drift how tonight's rows differ from that version's
 * @param dossier what the registry keeps of the new model
 */
public record Ruling(
    boolean publish, String reason, int against, List<Shift> drift, Dossier dossier) {
  /** The same, with a reason that is fit to be stored. */
  public Ruling hiding(UnaryOperator<String> secrets) {
    return new Ruling(publish, secrets.apply(reason), against, drift, dossier);
  }

  /**
   * A figure of the current version's rows, and of tonight's. It names no level. The summary stores
   * it under these names.
   */
  public record Shift(String what, String before, String now) {}
}
