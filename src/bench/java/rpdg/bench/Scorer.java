package rpdg.bench;

import java.util.Arrays;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import rpdg.bench.Workload.LossKind;

/** Scores every contestant's model of a data set by one plain formula that none of them uses. */
final class Scorer {
  private final Dataset<Row> data;
  private final double[] deviations;
  private final double labelDeviation;
  private final long rows;
  private final double nonZeros;

  Scorer(Dataset<Row> data) {
    this.data = data;
    Row facts =
        data.select(
                Summarizer.metrics("std", "numNonZeros").summary(functions.col("features")),
                functions.stddev_pop("label"),
                functions.count("label"))
            .first();
    deviations = facts.getStruct(0).<Vector>getAs(0).toArray();
    nonZeros = Arrays.stream(facts.getStruct(0).<Vector>getAs(1).toArray()).sum();
    labelDeviation = facts.getDouble(1);
    rows = facts.getLong(2);
  }

  /** The penalty's scale of each column. */
  double[] scales(Workload workload) {
    // MLlib's normal solver divides variances by the number of rows.
    double divisor = workload.loss() == LossKind.SQUARED ? Math.sqrt(rows / (rows - 1.0)) : 1;
    return Arrays.stream(deviations)
        .map(deviation -> workload.standardize() ? deviation / divisor : 1)
        .toArray();
  }

  double nonZeros() {
    return nonZeros;
  }

  double objective(Workload workload, LinearModel model) {
    double[] scales = scales(workload);
    double l1 = 0;
    double l2 = 0;
    for (double[] slopes : model.slopes()) {
      for (int j = 0; j < scales.length; j++) {
        l1 += Math.abs(scales[j] * slopes[j]);
        l2 += Math.pow(scales[j] * slopes[j], 2) / 2;
      }
    }
    LossKind kind = workload.loss();
    l2 /= kind == LossKind.SQUARED ? labelDeviation : 1;
    return data.javaRDD().mapToDouble(row -> loss(kind, model, row)).sum() / (double) rows
        + workload.regParam() * (workload.l1Share() * l1 + (1 - workload.l1Share()) * l2);
  }

  private static double loss(LossKind kind, LinearModel model, Row row) {
    double y = row.<Double>getAs("label");
    double[] z = model.margins(row.getAs("features"));
    return switch (kind) {
      case SQUARED -> (z[0] - y) * (z[0] - y) / 2;
      case HINGE -> Math.max(0, 1 - (2 * y - 1) * z[0]);
      case LOGISTIC -> crossEntropy(z.length == 1 ? new double[] {0, z[0]} : z, (int) y);
      case POISSON -> {
        double mean = Math.exp(z[0] + row.<Double>getAs("offset"));
        yield mean - y + (y > 0 ? y * Math.log(y / mean) : 0);
      }
    };
  }

  private static double crossEntropy(double[] margins, int label) {
    double top = Arrays.stream(margins).max().orElseThrow();
    double sum = Arrays.stream(margins).map(margin -> Math.exp(margin - top)).sum();
    return top - margins[label] + Math.log(sum);
  }
}
