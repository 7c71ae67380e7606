package rpdg.bench;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import rpdg.problem.Coefficients;

/** Scores every contestant's model by one plain formula that none of them uses. */
final class Scorer {
  private final Workload workload;
  private final Dataset<Row> data;
  private final double[] scales;
  private final double labelDeviation;
  private final long rows;
  private final double nonZeros;

  Scorer(Workload workload, Dataset<Row> data) {
    this.workload = workload;
    this.data = data;
    Row facts =
        data.select(
                Summarizer.std(functions.col("features")),
                Summarizer.numNonZeros(functions.col("features")),
                functions.stddev_pop("label"),
                functions.count("label"))
            .first();
    rows = facts.getLong(3);
    nonZeros = Arrays.stream(facts.<Vector>getAs(1).toArray()).sum();
    labelDeviation = facts.getDouble(2);
    // MLlib's normal solver divides variances by the number of rows.
    double divisor =
        workload.loss() == Workload.LossKind.SQUARED ? Math.sqrt(rows / (rows - 1.0)) : 1;
    scales =
        Arrays.stream(facts.<Vector>getAs(0).toArray())
            .map(deviation -> workload.standardize() ? deviation / divisor : 1)
            .toArray();
  }

  /** The penalty's scale of each column. */
  double[] scales() {
    return scales;
  }

  double nonZeros() {
    return nonZeros;
  }

  double objective(Coefficients model) {
    double[][] slopes = new double[model.outputs()][scales.length];
    double l1 = 0;
    double l2 = 0;
    for (int k = 0; k < slopes.length; k++) {
      for (int j = 0; j < scales.length; j++) {
        slopes[k][j] = model.get(k, j);
        l1 += Math.abs(scales[j] * slopes[k][j]);
        l2 += Math.pow(scales[j] * slopes[k][j], 2) / 2;
      }
    }
    l2 /= workload.loss() == Workload.LossKind.SQUARED ? labelDeviation : 1;
    RowLoss loss = new RowLoss(workload.loss(), slopes, model.intercepts());
    return data.javaRDD().mapToDouble(loss::of).sum() / (double) rows
        + workload.regParam() * (workload.l1Share() * l1 + (1 - workload.l1Share()) * l2);
  }

  private record RowLoss(Workload.LossKind loss, double[][] slopes, double[] intercepts)
      implements Serializable {
    double of(Row row) {
      double y = row.<Double>getAs("label");
      Vector x = row.getAs("features");
      double[] z = new double[slopes.length];
      Arrays.setAll(z, k -> intercepts[k] + dot(x, slopes[k]));
      return switch (loss) {
        case SQUARED -> (z[0] - y) * (z[0] - y) / 2;
        case POISSON -> throw new UnsupportedOperationException();
        case HINGE -> Math.max(0, 1 - (2 * y - 1) * z[0]);
        case LOGISTIC ->
            z.length == 1
                ? Math.log1p(Math.exp((1 - 2 * y) * z[0]))
                : Math.log(Arrays.stream(z).map(margin -> Math.exp(margin - z[(int) y])).sum());
      };
    }

    private static double dot(Vector x, double[] slopes) {
      double sum = 0;
      double[] values = x instanceof SparseVector s ? s.values() : ((DenseVector) x).values();
      for (int e = 0; e < values.length; e++) {
        sum += values[e] * slopes[x instanceof SparseVector s ? s.indices()[e] : e];
      }
      return sum;
    }
  }
}
