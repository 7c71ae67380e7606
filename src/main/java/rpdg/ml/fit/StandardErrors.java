package rpdg.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.netlib.util.intW;
import rpdg.spark.ReadOptions;

/** The diagonal of the inverse Fisher information, from which MLlib's summaries get p-values. */
final class StandardErrors {
  /** A column that the others explain up to this share of its square counts as redundant. */
  private static final double LEAST_PIVOT = 1e-13;

  private StandardErrors() {}

  /** The expected curvature of a row's loss at a margin. */
  interface Information extends Serializable {
    double at(double margin);
  }

  /** MLlib's way of saying that there are no standard errors. */
  static double[] none() {
    return new double[1];
  }

  /**
   * Reads the data once. The intercept's entry comes last. There are none where classical theory
   * has none, or beyond the width at which MLlib gives them.
   */
  static double[] inverseDiagonal(
      ModelFactory.SummaryInputs training,
      Vector coefficients,
      double intercept,
      Information information) {
    int width = coefficients.size();
    if (!training.classical() || width > LinearRegression.MAX_FEATURES_FOR_NORMAL_SOLVER()) {
      return none();
    }
    ReadOptions columns = training.columns();
    int size = columns.freeIntercept() ? width + 1 : width;
    Dataset<Row> rows =
        training
            .data()
            .select(
                col(columns.features()), number(columns.weight(), 1), number(columns.offset(), 0));
    Vector dense = coefficients.toDense();
    var weighted =
        rows.javaRDD()
            .map(
                row -> {
                  Vector features = row.getAs(0);
                  double margin = features.dot(dense) + intercept + row.getDouble(2);
                  return scaled(
                      features, size, Math.sqrt(row.getDouble(1) * information.at(margin)));
                });
    return invert(new RowMatrix(weighted.rdd(), 0, size).computeGramianMatrix().toArray(), size);
  }

  private static Column number(@Nullable String column, double otherwise) {
    return column == null ? lit(otherwise) : col(column).cast("double");
  }

  /** The features, then a 1 if {@code size} leaves room for it, all times {@code factor}. */
  private static org.apache.spark.mllib.linalg.Vector scaled(
      Vector features, int size, double factor) {
    SparseVector sparse = features.toSparse();
    int stored = sparse.indices().length;
    int[] indices = Arrays.copyOf(sparse.indices(), stored + size - features.size());
    double[] values = new double[indices.length];
    Arrays.fill(indices, stored, indices.length, size - 1);
    Arrays.setAll(values, i -> i < stored ? factor * sparse.values()[i] : factor);
    return Vectors.sparse(size, indices, values).compressed();
  }

  private static double[] invert(double[] gram, int size) {
    double[] diagonal = new double[size];
    Arrays.setAll(diagonal, i -> gram[i * size + i]);
    intW status = new intW(0);
    // Not the native library, whose threaded routines can overflow a Java thread's stack.
    LAPACK lapack = JavaLAPACK.getInstance();
    lapack.dpotrf("U", size, gram, size, status);
    for (int i = 0; i < size; i++) {
      double pivot = gram[i * size + i];
      if (status.val != 0 || !(pivot * pivot > LEAST_PIVOT * diagonal[i])) {
        return none();
      }
    }
    lapack.dpotri("U", size, gram, size, status);
    Arrays.setAll(diagonal, i -> gram[i * size + i]);
    return diagonal;
  }
}
