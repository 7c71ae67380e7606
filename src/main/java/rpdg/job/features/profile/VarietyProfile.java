package rpdg.job.features.profile;

import org.jspecify.annotations.Nullable;
import rpdg.job.input.Cells;
import rpdg.job.input.Place;

/**
 * A column of unknown use, however many of its cells differ: how many do, and how wordy they are.
 */
public final class VarietyProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  /** Enough to tell a column's spelling by. */
  private static final int LEVELS = 1000;

  private final Cells reading;
  private final CellProfile cells;
  private final DistinctValues distinct = new DistinctValues();
  private long breaks;

  public VarietyProfile(Cells reading) {
    this.reading = reading;
    cells = new CellProfile(reading, false, LEVELS);
  }

  @Override
  public void add(@Nullable Object raw, double weight, Place place) {
    cells.add(raw, weight, place);
    Object cell = reading.present(raw);
    if (cell != null) {
      String text = Cells.level(cell);
      distinct.add(text);
      breaks += text.chars().filter(c -> c == ' ' || Character.isIdeographic(c)).count();
    }
  }

  @Override
  public void merge(ColumnProfile other) {
    VarietyProfile later = (VarietyProfile) other;
    cells.merge(later.cells);
    distinct.merge(later.distinct);
    breaks += later.breaks;
  }

  /** It lists only the first levels. */
  public CellProfile cells() {
    return cells;
  }

  public DistinctValues distinct() {
    return distinct;
  }

  /** The mean number of words in a cell that is not missing, as spaces and ideographs part them. */
  public double wordsACell() {
    return 1
        + (double) breaks / (double) Math.max(1, cells.words() + cells.numbers() + cells.dates());
  }
}
