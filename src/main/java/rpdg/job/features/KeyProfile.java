package rpdg.job.features;

import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Place;

/**
 * A column whose cells are names, of which no list is kept: hashed levels, entities or clusters.
 */
final class KeyProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final Cells cells;
  private @Nullable Place firstGap;

  KeyProfile(Cells cells) {
    this.cells = cells;
  }

  @Override
  public void add(@Nullable Object cell, double weight, Place place) {
    if (firstGap == null && cells.present(cell) == null) {
      firstGap = place;
    }
  }

  @Override
  public void merge(ColumnProfile later) {
    firstGap = firstGap == null ? later.firstGap() : firstGap;
  }

  @Override
  public @Nullable Place firstGap() {
    return firstGap;
  }
}
