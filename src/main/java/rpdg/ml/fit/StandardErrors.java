package rpdg.ml.fit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.netlib.util.intW;
import rpdg.linalg.Vectors;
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
   * Reads the data twice. The intercept's entry comes last. There are none where classical theory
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
    JavaRDD<Weighted> weighted =
        rows.javaRDD()
            .filter(row -> row.getDouble(1) > 0)
            .map(
                row -> {
                  Vector features = row.getAs(0);
                  double margin = features.dot(dense) + intercept + row.getDouble(2);
                  return new Weighted(features, row.getDouble(1) * information.at(margin));
                });
    double[] centres = size > width ? centres(weighted, width) : new double[width];
    var scaled = weighted.map(row -> scaled(row, centres, size));
    return invert(
        new RowMatrix(scaled.rdd(), 0, size).computeGramianMatrix().toArray(), centres, size);
  }

  private record Weighted(Vector features, double weight) {}

  /** The means of the columns that are mostly not 0. Only those can be far from it. */
  private static double[] centres(JavaRDD<Weighted> rows, int width) {
    // The weight, then each column's sum, then the weight of its entries.
    double[] sums =
        rows.treeAggregate(
            new double[2 * width + 1],
            (sum, row) -> {
              SparseVector sparse = row.features.toSparse();
              sum[0] += row.weight;
              for (int e = 0; e < sparse.indices().length; e++) {
                sum[1 + sparse.indices()[e]] += row.weight * sparse.values()[e];
                sum[1 + width + sparse.indices()[e]] += row.weight;
              }
              return sum;
            },
            (first, second) -> Vectors.plus(first, 1, second));
    double[] centres = new double[width];
    Arrays.setAll(centres, j -> sums[1 + width + j] > sums[0] / 2 ? sums[1 + j] / sums[0] : 0);
    return centres;
  }

  private static Column number(@Nullable String column, double otherwise) {
    return column == null ? lit(otherwise) : col(column).cast("double");
  }

  /** The centred features, then a 1 if {@code size} leaves room, times the root of the weight. */
  private static org.apache.spark.mllib.linalg.Vector scaled(
      Weighted row, double[] centres, int size) {
    double[] values = Arrays.copyOf(row.features.toArray(), size);
    double root = Math.sqrt(row.weight);
    Arrays.setAll(values, j -> j < centres.length ? root * (values[j] - centres[j]) : root);
    return org.apache.spark.mllib.linalg.Vectors.dense(values).compressed();
  }

  private static double[] invert(double[] gram, double[] centres, int size) {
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
    // The intercept is the centred one less the centres' share.
    double[] intercept = new double[size];
    Arrays.setAll(intercept, j -> j < centres.length ? -centres[j] : 1);
    lapack.dtrtrs("U", "T", "N", size, 1, gram, size, intercept, size, status);
    lapack.dpotri("U", size, gram, size, status);
    Arrays.setAll(
        diagonal, i -> i < centres.length ? gram[i * size + i] : Vectors.dot(intercept, intercept));
    return diagonal;
  }
}
