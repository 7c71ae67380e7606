package rpdg.job.auto;

import java.util.Map;
import java.util.TreeMap;

/**
 * An option that --auto gives in the user's stead.
 *
 * @param option its name without the dashes
 * @param value empty for an option that takes none
 * @param reason a clause that can follow "as"
 */
public record Decision(String option, String value, String reason) {
  public Map<String, String> json() {
    return new TreeMap<>(Map.of("option", option, "value", value, "reason", reason));
  }

  /** The option as on a command line. */
  public String flag() {
    return "--" + option + (value.isEmpty() ? "" : " " + value);
  }
}
