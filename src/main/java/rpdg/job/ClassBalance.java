package rpdg.job;

import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import rpdg.job.input.OnePass;
import rpdg.spark.Observation;

/** Gives each class that occurs the same total weight, and keeps the total of all. */
final class ClassBalance {
  private ClassBalance() {}

  /** Reads the rows once to learn the totals. */
  static JavaRDD<Observation> of(JavaRDD<Observation> rows, int classes) {
    double[] totals = totals(rows, classes);
    double each = Arrays.stream(totals).filter(total -> total > 0).average().orElse(0);
    return rows.map(row -> row.withWeight(row.weight / totals[(int) row.label] * each));
  }

  /** The weight of each class. */
  static double[] totals(JavaRDD<Observation> rows, int classes) {
    return OnePass.sum(
        rows,
        classes,
        (count, some) -> {
          double[] sums = new double[count];
          some.forEachRemaining(row -> sums[(int) row.label] += row.weight);
          return sums;
        },
        (all, more) -> Arrays.setAll(all, k -> all[k] + more[k]));
  }
}
