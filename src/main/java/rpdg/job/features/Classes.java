package rpdg.job.features;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.CellProfile.LevelCount;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Words;

/** The classes that a label column holds. */
final class Classes {
  private static final int LONGEST_NUMBER = 40;

  private final String column;
  private final Map<String, Example> spellings = new LinkedHashMap<>();
  private final boolean verbatim;
  private final boolean respelt;
  private long numbers;
  private long words;

  /** With {@code verbatim}, labels that differ only in case stay apart. */
  Classes(String column, CellProfile profile, boolean verbatim) {
    this.column = column;
    this.verbatim = verbatim;
    Map<String, Long> rows = new HashMap<>();
    for (LevelCount level : profile.levels.values()) {
      String text = level.first().text();
      spellings.putIfAbsent(key(text), level.first());
      rows.merge(key(text), level.count, Long::sum);
      numbers += number(text) != null ? level.count : 0;
      words += number(text) != null ? 0 : level.count;
    }
    Map<String, String> commonest =
        spellings.keySet().stream()
            .collect(
                Collectors.toMap(
                    Classes::caseless,
                    key -> key,
                    BinaryOperator.maxBy(Comparator.comparing(key -> rows.getOrDefault(key, 0L)))));
    // Where case is all that tells the labels apart, it is meant.
    boolean merges = !verbatim && commonest.size() > 1;
    respelt = merges && spellings.keySet().retainAll(Set.copyOf(commonest.values()));
  }

  private static String caseless(String key) {
    return key.toLowerCase(Locale.ROOT);
  }

  /** Finds the class that a label means, or -1: that with its key, or the only one but for case. */
  static ToIntFunction<String> finder(List<String> classes) {
    Map<String, Integer> byKey = new HashMap<>();
    Map<String, Integer> anyCase = new HashMap<>();
    for (int at = 0; at < classes.size(); at++) {
      byKey.put(key(classes.get(at)), at);
      anyCase.merge(caseless(key(classes.get(at))), at, (one, other) -> -1);
    }
    return label -> byKey.getOrDefault(key(label), anyCase.getOrDefault(caseless(key(label)), -1));
  }

  /** What the spellings of one label have in common: +1, 1 and 1.0 are one. */
  private static String key(String label) {
    BigDecimal number = number(label);
    return number == null ? Cells.level(label) : number.toString();
  }

  private static @Nullable BigDecimal number(String label) {
    String text = label.matches("-?\\d+,(\\d\\d?|0+)") ? label.replace(',', '.') : label;
    if (text.length() > LONGEST_NUMBER || Double.isNaN(Numbers.plain(text, 0, text.length()))) {
      return null;
    }
    try {
      return new BigDecimal(text).stripTrailingZeros();
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Refuses a profiled column that has a label which the model has not seen. */
  static void requireKnown(Target target, CellProfile profile) {
    ToIntFunction<String> finder = finder(target.classes());
    for (LevelCount level : profile.levels.values()) {
      if (finder.applyAsInt(level.first().text()) < 0) {
        throw level.first().place().refuse(target.unseen(level.first().text()));
      }
    }
  }

  /**
   * Orders the classes, by number if all are numbers and else as text; the positive one is last.
   */
  Target target(Labels domain, @Nullable String positive, int maxClasses) {
    if (!verbatim) {
      refuseStrays();
    }
    Comparator<String> order =
        words == 0 ? Comparator.comparing(BigDecimal::new) : Comparator.naturalOrder();
    List<String> classes = new ArrayList<>();
    spellings.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(order))
        .forEach(entry -> classes.add(entry.getValue().text()));
    String has = "The label " + Words.quote(column) + " has ";
    if (classes.size() == 1) {
      throw new BadInputException(
          has + "only one class, " + Words.list(classes) + ". Classification needs two or more.");
    }
    has += Words.count(classes.size(), "class") + " (" + Words.list(classes) + ")";
    if (classes.size() > maxClasses) {
      throw new BadInputException(tooMany(column, maxClasses));
    }
    if (classes.size() > 2 && words == 0 && !verbatim && !allWhole()) {
      throw new BadInputException(
          has
              + ", which look like amounts. To predict a number, use --auto or a loss such as --loss"
              + " squared. If they are classes, list the label under --categorical.");
    }
    if (classes.size() > 2 && (domain == Labels.BINARY || positive != null)) {
      String needer = positive != null ? "--positive-label" : "this loss";
      throw new BadInputException(has + ", but " + needer + " needs exactly two.");
    }
    int chosen = positive == null ? 1 : finder(classes).applyAsInt(positive);
    if (positive != null && chosen < 0) {
      throw new BadInputException(
          "%s, and --positive-label %s is not one of them.%s"
              .formatted(has, Words.quote(positive), Names.suggestion(positive, classes)));
    }
    if (chosen == 0) {
      Collections.reverse(classes);
    }
    return Target.of(column, domain, List.copyOf(classes), verbatim);
  }

  static String tooMany(String column, int maxClasses) {
    return "The label %s has more than %s. To predict a number, use --auto or a loss such as --loss"
            .formatted(Words.quote(column), Words.count(maxClasses, "class"))
        + " squared. If they are classes, raise --max-classes.";
  }

  List<String> warnings() {
    String warning =
        "Labels in column %s that differ only in case are taken for one class. To keep them apart, list it under --categorical."
            .formatted(Words.quote(column));
    return respelt ? List.of(warning) : List.of();
  }

  private boolean allWhole() {
    return spellings.keySet().stream().allMatch(key -> new BigDecimal(key).scale() <= 0);
  }

  private void refuseStrays() {
    for (Example label : spellings.values()) {
      boolean stray = number(label.text()) == null && numbers > words && spellings.size() > 2;
      if (stray || Numbers.isNotFinite(label.text())) {
        throw label
            .place()
            .refuse(
                "the label in column %s is %s, which is not a finite number. Correct it, or list"
                        .formatted(Words.quote(column), label.quoted())
                    + " the label under --categorical if that is a class.");
      }
    }
  }
}
