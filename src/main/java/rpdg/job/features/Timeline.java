package rpdg.job.features;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import rpdg.spark.Observation;

/** The times of rows that were read with a time column. Rows of one time always stay together. */
public final class Timeline {
  /** About so many times place the cuts. */
  private static final double SAMPLED = 100_000;

  private final JavaRDD<Observation> rows;
  private final double[] sorted;

  /** Reads the rows, of which there are at most {@code count}. */
  public Timeline(JavaRDD<Observation> rows, long count, long seed) {
    this.rows = rows;
    double share = SAMPLED / (double) count;
    sorted =
        rows.map(Timeline::time).sample(false, Math.min(1, share), seed).collect().stream()
            .mapToDouble(Double::doubleValue)
            .sorted()
            .toArray();
  }

  public static double time(Observation row) {
    return Double.longBitsToDouble(row.group);
  }

  public static double latest(JavaRDD<Observation> rows) {
    return rows.map(Timeline::time).fold(Double.NEGATIVE_INFINITY, Math::max);
  }

  /** Whether there is a before and an after. */
  public boolean varies() {
    return sorted.length > 0 && sorted[0] < sorted[sorted.length - 1];
  }

  /** The time that has as nearly as possible this share of the rows before it, and at least one. */
  public double cut(double share) {
    double place = share * sorted.length;
    int nearest =
        IntStream.range(1, sorted.length)
            .filter(i -> sorted[i - 1] < sorted[i])
            .reduce((a, b) -> Math.abs(b - place) < Math.abs(a - place) ? b : a)
            .orElseThrow();
    return sorted[nearest];
  }

  /** The first time of each but the first of some equal periods. Few times give fewer. */
  public double[] cuts(int periods) {
    return IntStream.range(1, periods)
        .mapToDouble(k -> cut((double) k / periods))
        .distinct()
        .toArray();
  }

  /** The rows, each with the number of its period as its group. */
  public JavaRDD<Observation> inPeriods(double[] cuts) {
    return rows.map(row -> row.withGroup(period(cuts, time(row))));
  }

  public static int period(double[] cuts, double time) {
    int at = Arrays.binarySearch(cuts, time);
    return at >= 0 ? at + 1 : -at - 1;
  }
}
