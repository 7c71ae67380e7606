package rpdg.job.features.profile;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.CellFormat;
import rpdg.job.input.Cells;
import rpdg.job.input.Numbers;
import rpdg.job.input.Place;

/** A column of single values, parsed under every reading at once, with its words counted. */
@SuppressWarnings("EnumOrdinal") // Arrays by reading, as this runs for every cell.
public final class CellProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;
  private static final CellFormat[] READINGS = CellFormat.values();
  private static final Pattern PADDED = Pattern.compile("0\\d{2,}");

  /** How often a level occurs, and where first. */
  public static final class LevelCount implements Serializable {
    private static final long serialVersionUID = 1;

    private final Example first;
    private long count;

    LevelCount(Example first) {
      this.first = first;
    }

    public Example first() {
      return first;
    }

    public long count() {
      return count;
    }
  }

  private final Cells cells;
  private final boolean allLevels;
  private final int maxLevels;
  private final ParsedValues[] byFormat =
      Stream.generate(ParsedValues::new).limit(READINGS.length).toArray(ParsedValues[]::new);
  private final double[] values = new double[READINGS.length];
  private final Map<String, LevelCount> levels = new LinkedHashMap<>();
  private @Nullable Example ambiguous;
  private @Nullable Example zeroPadded;
  private boolean hasNa;
  private boolean overflowed;
  private @Nullable Place firstMissing;
  private long missing;
  private long numbers;
  private long dates;
  private long words;

  /**
   * Makes an empty profile.
   *
   * @param allLevels whether numbers and dates are levels too
   * @param maxLevels the most that it lists
   */
  public CellProfile(Cells cells, boolean allLevels, int maxLevels) {
    this.cells = cells;
    this.allLevels = allLevels;
    this.maxLevels = maxLevels;
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    Object cell = cells.present(raw);
    if (cell == null) {
      firstMissing = missing++ == 0 ? place : firstMissing;
      hasNa = hasNa || "NA".equals(raw);
      return;
    }
    LevelCount level = cell instanceof String text && !levels.isEmpty() ? levels.get(text) : null;
    if (level == null && !allLevels && addValue(cell, weight, place)) {
      return;
    }
    if (level == null) {
      String key = Cells.level(cell);
      level = levels.get(key);
      level = level == null ? newLevel(key, Example.of(cell, place)) : level;
    }
    level.count++;
    words++;
  }

  /** Returns whether the cell is a number or a date, counting NaN as a number that none reads. */
  private boolean addValue(Object cell, double weight, Place place) {
    Arrays.fill(values, Double.NaN);
    CellFormat found = null;
    for (CellFormat reading : READINGS) {
      int at = reading.ordinal();
      if (found == null || byFormat[at].rejected() == null) {
        values[at] = reading.value(cell);
        byFormat[at].add(values[at], weight, cell, place);
        found = found == null && !Double.isNaN(values[at]) ? reading : found;
      }
    }
    if (found == null && !Numbers.isNotFinite(Cells.text(cell))) {
      return false;
    }
    if (found != null && ambiguous == null) {
      double rival = values[found.rival().ordinal()];
      boolean differs = !Double.isNaN(rival) && rival != values[found.ordinal()];
      ambiguous = differs ? Example.of(cell, place) : null;
    }
    if (zeroPadded == null
        && cell instanceof String text
        && text.startsWith("0")
        && PADDED.matcher(text).matches()) {
      zeroPadded = Example.of(cell, place);
    }
    if (found != null && found.isDate()) {
      dates++;
    } else {
      numbers++;
    }
    return true;
  }

  private LevelCount newLevel(String key, Example first) {
    LevelCount level = new LevelCount(first);
    if (levels.size() < maxLevels) {
      levels.put(key, level);
    } else {
      overflowed = true;
    }
    return level;
  }

  @Override
  public void merge(ColumnProfile other) {
    CellProfile later = (CellProfile) other;
    for (int i = 0; i < byFormat.length; i++) {
      byFormat[i].merge(later.byFormat[i]);
    }
    later.levels.forEach(
        (key, level) -> {
          LevelCount known = levels.get(key);
          LevelCount own = known == null ? newLevel(key, level.first) : known;
          own.count += level.count;
        });
    ambiguous = ambiguous == null ? later.ambiguous : ambiguous;
    firstMissing = firstMissing == null ? later.firstMissing : firstMissing;
    zeroPadded = zeroPadded == null ? later.zeroPadded : zeroPadded;
    hasNa |= later.hasNa;
    overflowed |= later.overflowed;
    missing += later.missing;
    numbers += later.numbers;
    dates += later.dates;
    words += later.words;
  }

  public ParsedValues parsed(CellFormat reading) {
    return byFormat[reading.ordinal()];
  }

  /** The levels by {@link Cells#level}, in the order in which they first occur. */
  public Map<String, LevelCount> levels() {
    return levels;
  }

  /** Whether there are more levels than it lists. */
  public boolean overflowed() {
    return overflowed;
  }

  /** The first cell that has different values in rival readings. */
  public @Nullable Example ambiguous() {
    return ambiguous;
  }

  /** The first number such as 007. */
  public @Nullable Example zeroPadded() {
    return zeroPadded;
  }

  /** Whether any missing cell is written NA. */
  public boolean hasNa() {
    return hasNa;
  }

  public @Nullable Place firstMissing() {
    return firstMissing;
  }

  public long missing() {
    return missing;
  }

  public long numbers() {
    return numbers;
  }

  public long dates() {
    return dates;
  }

  /** The cells that were counted as levels. */
  public long words() {
    return words;
  }
}
