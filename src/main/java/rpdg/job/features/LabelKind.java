package rpdg.job.features;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rpdg.job.features.CellProfile.LevelCount;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Words;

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

  /** The share of the rows below which values are rare. */
  private static final double RARE = 0.01;

  /** A number that is not the end of a code such as E11.9. */
  private static final Pattern FIGURE = Pattern.compile("(?<![\\p{L}\\d.,])\\d[\\d.,]*");

  private static final Pattern FRACTION = Pattern.compile("\\d[.,]\\d");

  /** The kinds. */
  public enum Guess {
    CLASSES,
    COUNTS,
    AMOUNTS
  }

  /** Takes a profile in which numbers are levels too. The first thousand will do. */
  static LabelKind of(String name, CellProfile label) {
    NavigableMap<Double, Long> numbers = numbers(label);
    long words =
        label.levels.values().stream().mapToLong(level -> level.count).sum() - total(numbers);
    if (words >= total(numbers)) {
      return wordedAmounts(label.levels.keySet())
          ? new LabelKind(Guess.AMOUNTS, false, "holds amounts among words")
          : new LabelKind(Guess.CLASSES, false, "holds words");
    }
    boolean whole = numbers.keySet().stream().allMatch(LabelKind::whole);
    NavigableMap<Double, Long> usual = withoutStrays(numbers);
    boolean named = ColumnNames.classes(name);
    if (numbers.size() <= 2) {
      return new LabelKind(Guess.CLASSES, whole, "has " + Words.count(numbers.size(), "value"));
    } else if (!usual.keySet().stream().allMatch(LabelKind::whole)) {
      return new LabelKind(Guess.AMOUNTS, false, "holds fractions");
    } else if (named || (couldNumberClasses(usual) && !fewCounts(numbers))) {
      String evidence =
          "has " + Words.count(usual.size(), "whole number") + " that could number classes";
      return new LabelKind(Guess.CLASSES, true, evidence);
    }
    return numbers.firstKey() == 0 && (fewCounts(numbers) || mostlySmall(usual))
        ? new LabelKind(Guess.COUNTS, true, "holds whole numbers from 0, most of them small")
        : new LabelKind(Guess.AMOUNTS, true, "holds numbers that are spread as amounts are");
  }

  /** The rows of each number among such a profile's levels. */
  static NavigableMap<Double, Long> numbers(CellProfile label) {
    NavigableMap<Double, Long> numbers = new TreeMap<>();
    Spelling spelling = Spellings.ofLabel(label);
    for (LevelCount level : label.levels.values()) {
      double value = CellFormat.POINT.valueOrRival(spelling.plain(level.first().text()));
      if (!Double.isNaN(value)) {
        numbers.merge(value + 0.0, level.count, Long::sum);
      }
    }
    return numbers;
  }

  /** Many cells that differ only in a number, some with a fraction, and in a few units. */
  private static boolean wordedAmounts(Set<String> cells) {
    long wordings =
        cells.stream().map(cell -> FIGURE.matcher(cell).replaceFirst("")).distinct().count();
    return cells.size() > MANY
        && wordings <= LEAST_SHAPED
        && cells.stream().anyMatch(FRACTION.asPredicate());
  }

  private static boolean whole(double value) {
    return value == Math.rint(value);
  }

  /** Among many rows, one at either end or one with a fraction does not say what the label is. */
  private static NavigableMap<Double, Long> withoutStrays(NavigableMap<Double, Long> numbers) {
    NavigableMap<Double, Long> usual = new TreeMap<>(numbers);
    if (total(numbers) >= 1 / RARE && numbers.size() > 2) {
      List<Double> fractions = numbers.keySet().stream().filter(value -> !whole(value)).toList();
      Stream.concat(
              Stream.of(numbers.firstKey(), numbers.lastKey()),
              fractions.size() == 1 ? fractions.stream() : Stream.empty())
          .forEach(value -> usual.remove(value, 1L));
    }
    return usual;
  }

  /** Rare events: 0, 1, 2 and on, each in under half the rows of the one before. */
  private static boolean fewCounts(NavigableMap<Double, Long> numbers) {
    long none = numbers.getOrDefault(0.0, 0L);
    long one = numbers.getOrDefault(1.0, 0L);
    long two = numbers.getOrDefault(2.0, 0L);
    return numbers.firstKey() == 0
        && two > 0
        && 2 * one < none
        && 2 * two < one
        && total(numbers.tailMap(2.0, false)) <= two;
  }

  /** Both 0 and 1 are common, and the median lies far below the greatest of the common values. */
  private static boolean mostlySmall(NavigableMap<Double, Long> numbers) {
    long least = Math.min(numbers.getOrDefault(0.0, 0L), numbers.getOrDefault(1.0, 0L));
    return least >= Math.max(2, RARE / 2 * (double) total(numbers))
        && 3 * quantile(numbers, 0.5) <= quantile(numbers, 1 - RARE) + 1;
  }

  private static double quantile(NavigableMap<Double, Long> numbers, double share) {
    double left = share * (double) total(numbers);
    for (Map.Entry<Double, Long> each : numbers.entrySet()) {
      left -= (double) each.getValue();
      if (left <= 0) {
        return each.getKey();
      }
    }
    return numbers.lastKey();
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
