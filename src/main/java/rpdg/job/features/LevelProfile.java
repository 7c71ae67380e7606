package rpdg.job.features;

import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/** A column of levels that a model is to score: how many of its cells the model does not know. */
final class LevelProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final String column;
  private final Levels levels;
  private long unseen;
  private long missing;

  LevelProfile(String column, Levels levels) {
    this.column = column;
    this.levels = levels;
  }

  @Override
  public void add(@Nullable Object cell, double weight, Place place) {
    if (cell == null || levels.cells().present(cell) == null) {
      missing++;
    } else if (levels.ambiguous(cell)) {
      throw place.refuse(
          "column %s has levels that are the same number, as 3.1 and 3.10 are, so it must be given as text."
              .formatted(Words.quote(column)));
    } else if (levels.indexOf(cell) < 0) {
      unseen++;
    }
  }

  @Override
  public void merge(ColumnProfile other) {
    LevelProfile later = (LevelProfile) other;
    unseen += later.unseen;
    missing += later.missing;
  }

  @Override
  public long unseen() {
    return unseen;
  }

  @Override
  public long missing() {
    return missing;
  }
}
