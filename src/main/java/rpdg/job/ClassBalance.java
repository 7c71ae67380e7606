package rpdg.job;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.input.BatchCollector;
import rpdg.job.input.SerializedValue;
import rpdg.spark.Observation;

/** Gives each class that occurs the same total weight, and keeps the total of all. */
final class ClassBalance {
  private ClassBalance() {}

  /** Reads the rows once to learn the totals. */
  static JavaRDD<Observation> of(JavaRDD<Observation> rows, int classes) {
    JavaRDD<SerializedValue<double[]>> parts =
        rows.mapPartitions(
            some -> {
              double[] sums = new double[classes];
              some.forEachRemaining(row -> sums[(int) row.label] += row.weight);
              return List.of(new SerializedValue<>(sums)).iterator();
            });
    double[] totals = new double[classes];
    BatchCollector.collect(
        parts, sums -> Arrays.setAll(totals, k -> totals[k] + sums[k]), () -> false);
    double each = Arrays.stream(totals).filter(total -> total > 0).average().orElse(0);
    return rows.map(row -> row.withWeight(row.weight / totals[(int) row.label] * each));
  }
}
