package rpdg.job.features;

import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;
import rpdg.terms.SparseRow;

/**
 * A row's features as a model multiplies them. Only the two methods that name a vector need Spark.
 *
 * @param indices of the values, ascending; null if there is a value for each feature
 */
public record FeatureRow(int width, int @Nullable [] indices, double[] values) {

  public static FeatureRow of(int width, SparseRow row) {
    return new FeatureRow(width, row.indices(), row.values());
  }

  public static FeatureRow of(Vector features) {
    return features instanceof SparseVector sparse
        ? new FeatureRow(sparse.size(), sparse.indices(), sparse.values())
        : new FeatureRow(features.size(), null, features.toArray());
  }

  public Vector vector() {
    return indices == null ? Vectors.dense(values) : Vectors.sparse(width, indices, values);
  }

  /** The feature to which one of the values belongs. */
  public int index(int entry) {
    return indices == null ? entry : indices[entry];
  }

  public double get(int index) {
    int entry = indices == null ? index : Arrays.binarySearch(indices, index);
    return entry < 0 ? 0 : values[entry];
  }
}
