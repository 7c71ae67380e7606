package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.Place;

/** What is known of one column. */
sealed interface ColumnProfile extends Serializable
    permits CellProfile, KeyProfile, LevelProfile, VectorProfile, WordProfile {
  void add(@Nullable Object cell, double weight, Place place);

  /** Adds a profile of later rows of the same column. */
  void merge(ColumnProfile later);

  /** The missing cells that the model fills in. */
  default long missing() {
    return 0;
  }

  /** Where a cell is first missing, if that is known. */
  default @Nullable Place firstGap() {
    return null;
  }

  /** The cells whose level the model does not know. */
  default long unseen() {
    return 0;
  }

  default List<String> warnings() {
    return List.of();
  }
}
