package rpdg.job.auto;

import java.util.Map;
import java.util.TreeMap;

/**
 * An option that --auto gives in the user's stead, or a term that it adds to the formula.
 *
 * @param option its name without the dashes, or "term"
 * @param value empty for an option that takes none
 * @param reason a clause that can follow "as"
 */
public record Decision(String option, String value, String reason) {
  private static final String TERM = "term";

  static Decision term(String written, String reason) {
    return new Decision(TERM, written, reason);
  }

  public boolean addsTerm() {
    return option.equals(TERM);
  }

  public Map<String, String> json() {
    return new TreeMap<>(Map.of("option", option, "value", value, "reason", reason));
  }

  /** The option as on a command line, or the term in words. */
  public String flag() {
    return (addsTerm() ? "the " : "--") + option + (value.isEmpty() ? "" : " " + value);
  }
}
