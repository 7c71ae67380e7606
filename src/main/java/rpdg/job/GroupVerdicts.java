package rpdg.job;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import rpdg.linear.GroupFit;
import rpdg.solver.StopReason;
import rpdg.terms.cell.Words;

/** What the verdicts of groups say of the whole run. */
final class GroupVerdicts {
  private static final int MOST_NAMED = 3;

  private GroupVerdicts() {}

  /** Takes whether the groups' names must stay out of the log. */
  static Stream<String> doubts(List<GroupFit> groups, boolean discreet) {
    Map<String, List<String>> failed = new LinkedHashMap<>();
    for (GroupFit group : groups) {
      StopReason reason = group.stopReason();
      if (reason != StopReason.GAP && reason != StopReason.ESTIMATE) {
        String fault =
            reason == null
                ? "could not be fitted, and the model of all rows stands in"
                : reason.converged()
                    ? "had too few rows, or labels too alike, to determine a model"
                    : "did not converge";
        failed.computeIfAbsent(fault, absent -> new ArrayList<>()).add(Words.quote(group.name()));
      }
    }
    return failed.entrySet().stream()
        .map(
            each -> {
              List<String> names = each.getValue();
              String some = String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())));
              return "Of %s, %s%s %s. See groups.csv."
                  .formatted(
                      Words.count(groups.size(), "group"),
                      String.format(Locale.ROOT, "%,d", names.size()),
                      discreet ? "" : " (" + some + (names.size() > MOST_NAMED ? ", ...)" : ")"),
                      each.getKey());
            });
  }
}
