package rpdg.job.features;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import rpdg.job.input.Words;
import rpdg.problem.BadInputException;

/** Gathers the refusals of several columns, so that one run shows them all. */
final class ColumnFaults {
  private static final int MOST_SHOWN = 50;

  private static final Pattern KNOWN = Pattern.compile(" Its columns are '.*?('| more)\\.(?= |$)");

  private final List<BadInputException> faults = new ArrayList<>();

  void check(Runnable column) {
    try {
      column.run();
    } catch (BadInputException e) {
      faults.add(e);
    }
  }

  void add(String refusal) {
    faults.add(new BadInputException(refusal));
  }

  /** Refuses if any column was wrong. */
  void refuseAny() {
    refuseAny(Features.REMEDY);
  }

  /** Refuses if any column was wrong. A remedy that ends several refusals is given once. */
  void refuseAny(String remedy) {
    if (faults.size() == 1) {
      throw faults.get(0);
    } else if (!faults.isEmpty()) {
      String all =
          faults.stream()
              .limit(MOST_SHOWN)
              .map(Throwable::getMessage)
              .collect(Collectors.joining(" "));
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
