package rpdg.job.features;

import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import rpdg.job.features.profile.CellProfile;
import rpdg.job.features.profile.CellProfile.LevelCount;
import rpdg.job.input.CellFormat;
import rpdg.job.input.Words;

/**
 * What a label seems to be, by its values and how often each occurs.
 *
 * @param whole whether it holds whole numbers alone
 * @param evidence completes the sentence "The label ..."
 */
public record LabelKind(Guess guess, boolean whole, String evidence) {
  /** Fewer values have no shape to go by. */
  private static final int LEAST_SHAPED = 5;

  /** More numbers than this are classes only if all are about equally common. */
  static final int MANY = 30;

  /** The kinds. */
  public enum Guess {
    CLASSES,
    COUNTS,
    AMOUNTS
  }

  /** Takes a profile in which numbers are levels too. The first thousand will do. */
  static LabelKind of(String name, CellProfile label) {
    NavigableMap<Double, Long> numbers = new TreeMap<>();
    long words = 0;
    for (LevelCount level : label.levels().values()) {
      double value = CellFormat.POINT.valueOrRival(level.first().text());
      if (Double.isNaN(value)) {
        words += level.count();
      } else {
        numbers.merge(value + 0.0, level.count(), Long::sum);
      }
    }
    if (words >= total(numbers)) {
      return new LabelKind(Guess.CLASSES, false, "holds words");
    }
    boolean whole = numbers.keySet().stream().allMatch(value -> value == Math.rint(value));
    if (numbers.size() <= 2) {
      return new LabelKind(Guess.CLASSES, whole, "has " + Words.count(numbers.size(), "value"));
    } else if (!whole) {
      return new LabelKind(Guess.AMOUNTS, false, "holds fractions");
    } else if (ColumnNames.classes(name) || couldNumberClasses(numbers)) {
      String evidence =
          "has " + Words.count(numbers.size(), "whole number") + " that could number classes";
      return new LabelKind(Guess.CLASSES, true, evidence);
    }
    long low = total(numbers.headMap(numbers.lastKey() / 4, true));
    return numbers.firstKey() == 0 && numbers.containsKey(1.0) && 2 * low > total(numbers)
        ? new LabelKind(Guess.COUNTS, true, "holds whole numbers from 0, most of them small")
        : new LabelKind(Guess.AMOUNTS, true, "holds numbers that are spread as amounts are");
  }

  /** Classes are numbered densely from 0 or 1, and their sizes do not follow their numbers. */
  private static boolean couldNumberClasses(NavigableMap<Double, Long> numbers) {
    int size = numbers.size();
    long least = Collections.min(numbers.values());
    long most = Collections.max(numbers.values());
    boolean dense = Math.abs(numbers.firstKey()) <= 1 && numbers.lastKey() < 2.0 * size;
    boolean repeated = total(numbers) >= 3L * size;
    return size < LEAST_SHAPED
        ? dense || repeated
        : dense && repeated && (size > MANY ? 2 * least >= most : !tailsOff(numbers, most));
  }

  /** Whether the counts fall from their peak to a thin tail, and never rise by more than chance. */
  private static boolean tailsOff(NavigableMap<Double, Long> numbers, long peak) {
    boolean past = false;
    long before = 0;
    for (long count : numbers.values()) {
      long against = past ? count - before : before - count;
      if ((double) against > 3 * Math.sqrt((double) (count + before))) {
        return false;
      }
      past |= count == peak;
      before = count;
    }
    return 10 * before < peak;
  }

  private static long total(NavigableMap<Double, Long> numbers) {
    return numbers.values().stream().mapToLong(Long::longValue).sum();
  }
}
