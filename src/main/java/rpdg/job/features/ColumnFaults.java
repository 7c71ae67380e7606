package rpdg.job.features;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

/** Gathers the refusals of several columns, so that one run shows them all. */
final class ColumnFaults {
  private static final int MOST_SHOWN = 50;

  private static final Pattern KNOWN = Pattern.compile(" Its columns are '.*?('| more)\\.(?= |$)");

  static final String REMEDY =
      "Correct it, give it to --missing if it marks a gap, or list the column under --numeric, --categorical or --ignore.";

  /** By message, as several terms may find the same fault in a column. */
  private final Map<String, BadInputException> faults = new LinkedHashMap<>();

  void check(Runnable column) {
    try {
      column.run();
    } catch (BadInputException e) {
      faults.putIfAbsent(e.getMessage(), e);
    }
  }

  void add(String refusal) {
    faults.putIfAbsent(refusal, new BadInputException(refusal));
  }

  /** Refuses if any column was wrong. */
  void refuseAny() {
    refuseAny(REMEDY);
  }

  /** Refuses if any column was wrong. A remedy that ends several refusals is given once. */
  void refuseAny(String remedy) {
    if (faults.size() == 1) {
      throw faults.values().iterator().next();
    } else if (!faults.isEmpty()) {
      String all = faults.keySet().stream().limit(MOST_SHOWN).collect(Collectors.joining(" "));
      // The columns that the input does have are listed once.
      Matcher known = KNOWN.matcher(all);
      String names = known.find() ? known.group() : "";
      all = names.isEmpty() ? all : all.replace(names, "") + names;
      throw new BadInputException(
          "%s are wrong%s. %s%s"
              .formatted(
                  Words.count(faults.size(), "column"),
                  faults.size() > MOST_SHOWN ? ", of which these are the first" : "",
                  all.replace(" " + remedy, ""),
                  all.contains(remedy) ? " For each stray word: " + remedy : ""));
    }
  }
}
