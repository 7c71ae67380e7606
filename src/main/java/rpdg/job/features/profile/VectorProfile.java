package rpdg.job.features.profile;

import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import rpdg.job.input.IndexedValues;
import rpdg.job.input.Place;
import rpdg.job.input.VectorCells;
import rpdg.job.input.Words;

/** A column of vectors, arrays or LIBSVM features. */
public final class VectorProfile implements ColumnProfile {
  private static final long serialVersionUID = 1;

  private final String column;
  private final RoaringBitmap used = new RoaringBitmap();
  private int size;
  private @Nullable Place sized;

  /** Makes an empty profile of vectors that must have a size, or any one size if that is -1. */
  public VectorProfile(String column, int size) {
    this.column = column;
    this.size = size;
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

  /** The size of the vectors; -1 for LIBSVM features. */
  public int size() {
    return size;
  }

  /** The indices that occur, as they are written. */
  public RoaringBitmap used() {
    return used;
  }
}
