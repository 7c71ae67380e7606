package rpdg.job.features;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Tokens;
import rpdg.terms.cell.WrittenDate;

/**
 * A column of single values, parsed under every reading at once, with its words counted. Only it
 * writes its fields.
 */
@SuppressWarnings("EnumOrdinal") // Arrays by reading, as this runs for every cell.
final class CellProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;
  private static final CellFormat[] READINGS = CellFormat.values();

  /** The levels that stay listed once there are too many: enough to tell a spelling by. */
  static final int SAMPLE = 1000;

  private static final Pattern PADDED = Pattern.compile("0\\d{2,}");

  /** How often a level occurs, and where first. */
  static final class LevelCount implements Serializable {
    private static final long serialVersionUID = 1;

    // The parts of an Example, as millions of records are slow to deserialise.
    private final String text;
    private final Place.Origin origin;
    private final long number;
    long count;
    double weight;

    LevelCount(Example first) {
      text = first.text();
      origin = first.place().origin();
      number = first.place().number();
    }

    Example first() {
      return new Example(text, new Place(origin, number));
    }

    private void add(long rows, double rowsWeight) {
      count += rows;
      weight += rowsWeight;
    }
  }

  final Cells cells;
  private final boolean allLevels;
  private int maxLevels;
  private final ParsedValues[] byFormat =
      Stream.generate(ParsedValues::new).limit(READINGS.length).toArray(ParsedValues[]::new);
  private final double[] values = new double[READINGS.length];

  /** The levels by {@link Cells#level}, in the order in which they first occur. */
  final Map<String, LevelCount> levels = new LinkedHashMap<>();

  private final DistinctValues unlisted = new DistinctValues();

  /** The different numbers and dates; none unless it is {@link #countingValues}. */
  final DistinctValues distinctValues = new DistinctValues();

  private boolean countsValues;

  /** The first cell that has different values in rival readings. */
  @Nullable Example ambiguous;

  private boolean zeroPadded;

  /** The first number or date that does not fit the column's unit or timeline. */
  @Nullable Example foreign;

  private final Map<String, Long> signs = new TreeMap<>();
  private long signless;

  /** Whether any number is written otherwise than a program would write it. */
  boolean styled;

  double missingWeight;

  /** Whether any missing cell is written NA. */
  boolean hasNa;

  /** Whether there are more levels than it lists. */
  boolean overflowed;

  @Nullable Place firstMissing;
  private long missing;
  long numbers;
  long dates;

  /** The cells that were counted as levels. */
  long words;

  private long breaks;

  /**
   * Makes an empty profile.
   *
   * @param allLevels whether numbers and dates are levels too
   * @param maxLevels the most that it lists
   */
  CellProfile(Cells cells, boolean allLevels, int maxLevels) {
    this.cells = cells;
    this.allLevels = allLevels;
    this.maxLevels = maxLevels;
  }

  /**
   * Has it also count the different numbers and dates, and the words of cells, which takes time.
   */
  CellProfile countingValues() {
    countsValues = true;
    return this;
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    Object cell = cells.present(raw);
    if (cell == null) {
      firstMissing = missing++ == 0 ? place : firstMissing;
      missingWeight += weight;
      hasNa = hasNa || "NA".equals(raw);
      return;
    }
    if (countsValues && raw instanceof String text) {
      breaks += Tokens.breaks(text);
    }
    LevelCount level = cell instanceof String text && !levels.isEmpty() ? levels.get(text) : null;
    if (level == null && !allLevels && addValue(cell, weight, place)) {
      return;
    }
    if (level != null) {
      level.add(1, weight);
    } else {
      count(Cells.level(cell), Example.of(cell, place), 1, weight);
    }
    words++;
  }

  /** Returns whether the cell is a number or a date, counting NaN as a number that none reads. */
  private boolean addValue(Object cell, double weight, Place place) {
    Arrays.fill(values, Double.NaN);
    CellFormat found = null;
    for (CellFormat reading : READINGS) {
      int at = reading.ordinal();
      if (found == null || byFormat[at].rejected == null) {
        values[at] = read(reading, cell, weight, place);
        found = found == null && !Double.isNaN(values[at]) ? reading : found;
      }
    }
    if (found == null && !cells.spelling().equals(Spelling.PLAIN) && CellFormat.fitsAny(cell)) {
      foreign = foreign == null ? Example.of(cell, place) : foreign;
      found =
          Double.isNaN(CellFormat.POINT.valueOrRival(cell))
              ? CellFormat.DAY_FIRST
              : CellFormat.POINT;
    } else if (found == null && !Numbers.isNotFinite(Cells.text(cell))) {
      return false;
    }
    if (found != null && ambiguous == null) {
      double rival = values[found.rival().ordinal()];
      boolean differs = !Double.isNaN(rival) && rival != values[found.ordinal()];
      ambiguous = differs ? Example.of(cell, place) : null;
    }
    if (!zeroPadded && cell instanceof String text && text.startsWith("0")) {
      zeroPadded = PADDED.matcher(text).matches();
    }
    if (countsValues) {
      distinctValues.add(Cells.level(cell), 1);
    }
    if (found != null && found.isDate()) {
      dates++;
    } else {
      numbers++;
      noteStyle(cell, found == null ? 0 : values[found.ordinal()]);
    }
    return true;
  }

  private double read(CellFormat reading, Object cell, double weight, Place place) {
    ParsedValues parsed = parsed(reading);
    WrittenDate date = reading.isDate() ? cells.date(reading, cell) : null;
    double value = reading.isDate() ? cells.timeline().days(date) : cells.value(reading, cell);
    parsed.add(value, weight, cell, place);
    if (date != null && !Double.isNaN(value)) {
      parsed.dates().add(date, cell, place);
      parsed.addTime(value * CalendarPart.HOURS_A_DAY, weight);
    } else if (cells.spelling().form() == Spelling.Form.CLOCK && !Double.isNaN(value)) {
      parsed.addTime(value, weight);
    }
    return value;
  }

  private void noteStyle(Object cell, double value) {
    styled =
        styled
            || (cell instanceof String text && Double.isNaN(Numbers.plain(text, 0, text.length())));
    String sign = Numbers.sign(cell);
    if (value != 0 && sign.isEmpty()) {
      signless++;
    } else if (value != 0) {
      signs.merge(sign, 1L, Long::sum);
    }
  }

  private void count(String key, Example first, long rows, double weight) {
    if (!overflowed && levels.size() == maxLevels && !levels.containsKey(key)) {
      overflow();
    }
    if (levels.size() < maxLevels || levels.containsKey(key)) {
      levels.computeIfAbsent(key, absent -> new LevelCount(first)).add(rows, weight);
    } else {
      unlisted.add(key, rows);
    }
  }

  /** A list that cannot be complete is cut to a sample, as an identifier's would fill the heap. */
  private void overflow() {
    overflowed = true;
    maxLevels = Math.min(maxLevels, SAMPLE);
    for (String key : levels.keySet().stream().skip(maxLevels).toList()) {
      unlisted.add(key, Objects.requireNonNull(levels.remove(key)).count);
    }
  }

  @Override
  public void merge(ColumnProfile other) {
    CellProfile later = (CellProfile) other;
    for (int i = 0; i < byFormat.length; i++) {
      byFormat[i].merge(later.byFormat[i]);
    }
    later.levels.forEach((key, level) -> count(key, level.first(), level.count, level.weight));
    if (later.overflowed) {
      overflow();
    }
    unlisted.merge(later.unlisted);
    distinctValues.merge(later.distinctValues);
    ambiguous = ambiguous == null ? later.ambiguous : ambiguous;
    firstMissing = firstMissing == null ? later.firstMissing : firstMissing;
    zeroPadded |= later.zeroPadded;
    hasNa |= later.hasNa;
    foreign = foreign == null ? later.foreign : foreign;
    later.signs.forEach((sign, count) -> signs.merge(sign, count, Long::sum));
    signless += later.signless;
    styled |= later.styled;
    missingWeight += later.missingWeight;

    missing += later.missing;
    numbers += later.numbers;
    dates += later.dates;
    words += later.words;
    breaks += later.breaks;
  }

  ParsedValues parsed(CellFormat reading) {
    return byFormat[reading.ordinal()];
  }

  /** Its numbers with a decimal point, unless only a comma fits them all. */
  ParsedValues asNumbers() {
    ParsedValues point = parsed(CellFormat.POINT);
    ParsedValues comma = parsed(CellFormat.COMMA);
    return point.rejected != null && comma.rejected == null ? comma : point;
  }

  /** The different levels, listed or not, and the values if it is {@link #countingValues}. */
  DistinctValues distinct() {
    DistinctValues all = new DistinctValues();
    all.merge(unlisted);
    all.merge(distinctValues);
    levels.forEach((key, level) -> all.add(key, level.count));
    return all;
  }

  /** The cells that are not missing. */
  long present() {
    return numbers + dates + words;
  }

  /** How many numbers other than 0 have each {@link Numbers#sign}, which may be empty. */
  Map<String, Long> signs() {
    Map<String, Long> all = new TreeMap<>(signs);
    if (signless > 0) {
      all.put("", signless);
    }
    return all;
  }

  /** Whether there are more dates than numbers. */
  boolean dated() {
    return dates > numbers;
  }

  /** Whether it has no dates, and its numbers are whole. */
  boolean whole() {
    return dates == 0 && parsed(CellFormat.POINT).whole;
  }

  /** Whether its numbers are whole, and some are padded with zeros as only codes are. */
  boolean padded() {
    return zeroPadded && whole();
  }

  /** Whether its only number is 1, so that a blank means 0 and is no gap. */
  boolean ticked() {
    ParsedValues point = parsed(CellFormat.POINT);
    return point.rejected == null && point.min == 1 && point.max == 1;
  }

  /** The cells that lack a value. */
  long gaps() {
    return ticked() ? 0 : missing;
  }

  /** The mean number of words in a cell that is not missing, if it is {@link #countingValues}. */
  double wordsACell() {
    return 1 + (double) breaks / (double) Math.max(1, present());
  }

  @Override
  public long missing() {
    return missing;
  }

  @Override
  public @Nullable Place firstGap() {
    return firstMissing;
  }
}
