package rpdg.job.features;

import java.util.List;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.VectorCells;
import rpdg.terms.cell.Words;

/** A column of vectors, arrays or LIBSVM features. */
final class VectorProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final String column;
  private final RoaringBitmap used = new RoaringBitmap();
  private final int first;
  private int size;
  private @Nullable Place sized;

  /**
   * Makes an empty profile.
   *
   * @param size that the vectors must have; -1 in training, where any one size will do
   * @param first the model's first LIBSVM index
   */
  VectorProfile(String column, int size, int first) {
    this.column = column;
    this.size = size;
    this.first = first;
  }

  @Override
  public void add(@Nullable Object cell, double weight, Place place) {
    if (cell instanceof IndexedValues indexed) {
      used.add(indexed.indices());
      return;
    }
    if (cell == null) {
      throw place.refuse("column " + Words.quote(column) + " is null, where a vector is needed.");
    }
    Vector vector = VectorCells.vector(cell);
    int[] indices = vector instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw place.refuse(
            "column %s has %s at position %s, which is not a finite number."
                .formatted(
                    Words.quote(column),
                    Double.isNaN(values[i]) ? "NaN or null" : values[i],
                    indices == null ? i : indices[i]));
      }
    }
    requireSize(vector.size(), place);
    if (indices != null) {
      used.add(indices);
    } else if (values.length > 0 && !used.contains(0L, values.length)) {
      used.add(0L, values.length);
    }
  }

  private void requireSize(int found, Place place) {
    if (size >= 0 && found != size) {
      throw place.refuse(
          "column %s has %s, but %s in %s."
              .formatted(
                  Words.quote(column),
                  Words.count(found, "value"),
                  size,
                  sized == null ? "the model" : sized.describe()));
    }
    sized = size < 0 ? place : sized;
    size = found;
  }

  @Override
  public void merge(ColumnProfile other) {
    VectorProfile later = (VectorProfile) other;
    if (later.sized != null) {
      requireSize(later.size, later.sized);
    }
    used.or(later.used);
  }

  /** The index of the first feature. LIBSVM lines count from 1, unless one of them has a 0. */
  int first() {
    return size >= 0 ? first : used.contains(0) ? 0 : 1;
  }

  /** The size of the vectors, or the range of the LIBSVM indices. */
  int width() {
    return size >= 0 ? size : used.isEmpty() ? 0 : used.last() - first() + 1;
  }

  /** How many of the indices occur. */
  long used() {
    return used.getLongCardinality();
  }

  @Override
  public List<String> warnings() {
    long end = (long) first() + width();
    long unseen = used() - used.rangeCardinality(first(), end);
    return unseen == 0
        ? List.of()
        : List.of(
            "Ignored %s unseen %s outside the model's range of %s to %s."
                .formatted(unseen, unseen == 1 ? "index" : "indices", first(), end - 1));
  }
}
