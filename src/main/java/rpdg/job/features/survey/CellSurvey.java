package rpdg.job.features.survey;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Cells;
import rpdg.job.input.Numbers;
import rpdg.job.input.Place;
import rpdg.job.input.Reading;
import rpdg.problem.BadInputException;

/** A column of single values, tallied under every reading at once, with its words counted. */
@SuppressWarnings("EnumOrdinal") // Arrays by reading, as this runs for every cell.
public final class CellSurvey implements ColumnSurvey {
  private static final long serialVersionUID = 1;
  private static final Reading[] READINGS = Reading.values();

  /** How often a level occurs, and where first. */
  public static final class Level implements Serializable {
    private static final long serialVersionUID = 1;

    private final Example first;
    private long count;

    Level(Example first) {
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
  private final @Nullable String tooManyLevels;
  private final Tally[] tallies =
      Stream.generate(Tally::new).limit(READINGS.length).toArray(Tally[]::new);
  private final double[] values = new double[READINGS.length];
  private final Map<String, Level> levels = new LinkedHashMap<>();
  private @Nullable Example ambiguous;
  private @Nullable Place firstMissing;
  private long missing;
  private long numbers;
  private long dates;
  private long words;

  /**
   * Makes an empty survey.
   *
   * @param allLevels whether numbers and dates are levels too
   * @param tooManyLevels the refusal past {@code maxLevels}; null leaves further levels uncounted
   */
  public CellSurvey(Cells cells, boolean allLevels, int maxLevels, @Nullable String tooManyLevels) {
    this.cells = cells;
    this.allLevels = allLevels;
    this.maxLevels = maxLevels;
    this.tooManyLevels = tooManyLevels;
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    Object cell = cells.present(raw);
    if (cell == null) {
      firstMissing = missing++ == 0 ? place : firstMissing;
      return;
    }
    Level level = cell instanceof String text && !levels.isEmpty() ? levels.get(text) : null;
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
    Reading found = null;
    for (Reading reading : READINGS) {
      int at = reading.ordinal();
      if (found == null || tallies[at].rejected() == null) {
        values[at] = reading.value(cell);
        tallies[at].add(values[at], weight, cell, place);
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
    if (found != null && found.isDate()) {
      dates++;
    } else {
      numbers++;
    }
    return true;
  }

  private Level newLevel(String key, Example first) {
    Level level = new Level(first);
    if (levels.size() < maxLevels) {
      levels.put(key, level);
    } else if (tooManyLevels != null) {
      throw new BadInputException(tooManyLevels);
    }
    return level;
  }

  @Override
  public void merge(ColumnSurvey other) {
    CellSurvey later = (CellSurvey) other;
    for (int i = 0; i < tallies.length; i++) {
      tallies[i].merge(later.tallies[i]);
    }
    later.levels.forEach(
        (key, level) -> {
          Level known = levels.get(key);
          Level own = known == null ? newLevel(key, level.first) : known;
          own.count += level.count;
        });
    ambiguous = ambiguous == null ? later.ambiguous : ambiguous;
    firstMissing = firstMissing == null ? later.firstMissing : firstMissing;
    missing += later.missing;
    numbers += later.numbers;
    dates += later.dates;
    words += later.words;
  }

  public Tally tally(Reading reading) {
    return tallies[reading.ordinal()];
  }

  /** The levels by {@link Cells#level}, in the order in which they first occur. */
  public Map<String, Level> levels() {
    return levels;
  }

  /** The first cell that has different values in rival readings. */
  public @Nullable Example ambiguous() {
    return ambiguous;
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
