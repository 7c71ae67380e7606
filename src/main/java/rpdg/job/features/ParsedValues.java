package rpdg.job.features;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Place;

/** A column's values under one reading. The figures hold only while no cell is rejected. */
final class ParsedValues implements Serializable {
  private static final long serialVersionUID = 1;

  /** The first cell that has no value in this reading. */
  @Nullable Example rejected;

  @Nullable Example least;
  double min = Double.POSITIVE_INFINITY;

  /** The rows that have the least value. */
  long atMin;

  /** The least of the other values. */
  double aboveMin = Double.POSITIVE_INFINITY;

  double max = Double.NEGATIVE_INFINITY;
  private double weight;

  /** The weighted mean. */
  double mean;

  private long count;
  private double sum;
  private @Nullable DateProfile dates;

  /** The weight of the rows at each level of each part, if the values are dates or times. */
  final Map<CalendarPart, double[]> calendar = new EnumMap<>(CalendarPart.class);

  boolean whole = true;
  private boolean digitDates = true;

  void add(double value, double rowWeight, Object cell, Place place) {
    if (Double.isNaN(value)) {
      rejected = rejected == null ? Example.of(cell, place) : rejected;
      return;
    }
    least = value < min ? Example.of(cell, place) : least;
    noteLow(value, 1);
    max = Math.max(max, value);
    pool(value, rowWeight);
    count++;
    sum += value;
    whole &= value == Math.rint(value);
    digitDates = digitDates && whole && isDigitDate(value);
  }

  private void noteLow(double value, long rows) {
    if (value < min) {
      aboveMin = min;
      min = value;
      atMin = rows;
    } else if (value == min) {
      atMin += rows;
    } else if (value < aboveMin) {
      aboveMin = value;
    }
  }

  /** Counts a time, in hours since 1970, for each part of the calendar. */
  void addTime(double hours, double rowWeight) {
    for (CalendarPart part : CalendarPart.values()) {
      weights(part)[part.level(hours)] += rowWeight;
    }
  }

  private double[] weights(CalendarPart part) {
    return calendar.computeIfAbsent(part, absent -> new double[part.levels().size()]);
  }

  DateProfile dates() {
    if (dates == null) {
      dates = new DateProfile();
    }
    return dates;
  }

  private static boolean isDigitDate(double value) {
    int digits = (int) value;
    int month = digits / 100 % 100;
    return value > 1900_00_00
        && value < 2100_00_00
        && month >= 1
        && month <= 12
        && YearMonth.of(digits / 1_00_00, month).isValidDay(digits % 100);
  }

  void merge(ParsedValues later) {
    rejected = rejected == null ? later.rejected : rejected;
    least = later.min < min ? later.least : least;
    noteLow(later.min, later.atMin);
    noteLow(later.aboveMin, 0);
    max = Math.max(max, later.max);
    if (later.count > 0) {
      pool(later.mean, later.weight);
    }
    count += later.count;
    sum += later.sum;
    whole &= later.whole;
    digitDates &= later.digitDates;
    if (later.dates != null) {
      dates().merge(later.dates);
    }
    later.calendar.forEach(
        (part, more) -> {
          double[] own = weights(part);
          Arrays.setAll(own, level -> own[level] + more[level]);
        });
  }

  /** A running mean keeps a constant column exactly constant when its gaps are filled. */
  private void pool(double value, double valueWeight) {
    weight += valueWeight;
    mean += (value - mean) * (valueWeight / weight);
  }

  /** Whether the values differ, and each could be a date such as 20170602. */
  boolean digitDates() {
    return digitDates && min < max;
  }

  /** Whether the values could be row numbers: whole, and as many as their range holds. */
  boolean consecutive() {
    return whole && max - min + 1 == count && sum == (min + max) / 2 * count;
  }
}
