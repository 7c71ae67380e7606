package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
      String fault = fault(group);
      if (fault != null) {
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

  private static @Nullable String fault(GroupFit group) {
    StopReason reason = group.stopReason();
    if (reason == null) {
      return "could not be fitted, and the model of all rows stands in";
    } else if (!reason.converged()) {
      return "did not converge";
    } else if (group.rows() == 1 || (reason != StopReason.GAP && reason != StopReason.ESTIMATE)) {
      return "had too few rows, or labels too alike, to determine a model";
    }
    boolean asked = group.errors().length > 0;
    return asked && Arrays.stream(group.errors()).allMatch(Double::isNaN)
        ? "got no standard errors"
        : null;
  }
}
