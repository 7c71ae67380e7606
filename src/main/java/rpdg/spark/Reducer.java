package rpdg.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.RDD;
import scala.Function1;
import scala.Tuple2;

/**
 * Merges the results of tasks in partition order, within a fixed amount of the driver's memory.
 * Results come to the driver in waves that fit. Where a wave could not fill the cluster, executors
 * first merge runs of partitions.
 */
final class Reducer {

  /** Past this many bytes, a wave grows only until each core has {@link #TASKS_A_CORE}. */
  private static final long SMALL_WAVE = 32L << 20;

  private static final int TASKS_A_CORE = 8;

  /** Merges two results; it may reuse the first. */
  interface Merge<R> extends Serializable {
    R apply(R earlier, R later);
  }

  /** Runs one wave. */
  interface Wave<R> {
    List<R> run(int[] partitions);
  }

  private final int cores;
  private final long driverBytes;
  private long jobs;

  Reducer(int cores, long driverBytes) {
    this.cores = cores;
    this.driverBytes = driverBytes;
  }

  Reducer(SparkContext spark) {
    this(Cores.of(spark), Jobs.resultBytes(spark));
  }

  long jobs() {
    return jobs;
  }

  /** Takes at least one partition, and a bound on the bytes of one result. */
  <T, R> R reduce(
      RDD<T> rdd, int[] partitions, String name, Jobs.Task<T, R> task, Merge<R> merge, long bytes) {
    int wave = waveSize(bytes);
    if (partitions.length > 2 * wave && wave < cores) {
      int runs = Math.max(wave, (int) Math.sqrt(partitions.length));
      RDD<Tuple2<Long, R>> sorted = sortIntoRuns(rdd, partitions, runs, task);
      Jobs.Task<Tuple2<Long, R>, R> mergeRun = (run, results) -> mergeAll(results, merge);
      return inWaves(
          Jobs.all(sorted), bytes, some -> Jobs.run(sorted, some, name, mergeRun), merge);
    }
    return inWaves(partitions, bytes, some -> Jobs.run(rdd, some, name, task), merge);
  }

  <R> R inWaves(int[] partitions, long bytes, Wave<R> wave, Merge<R> merge) {
    int size = waveSize(bytes);
    R total = null;
    for (int from = 0; from < partitions.length; from += size) {
      jobs++;
      int to = Math.min(partitions.length, from + size);
      for (R result : wave.run(Arrays.copyOfRange(partitions, from, to))) {
        total = total == null ? result : merge.apply(total, result);
      }
    }
    return Objects.requireNonNull(total);
  }

  private int waveSize(long bytes) {
    long each = Math.max(1, bytes);
    long useful = Math.max(SMALL_WAVE / each, (long) TASKS_A_CORE * cores);
    return (int) Math.max(1, Math.min(useful, driverBytes / each));
  }

  private static <R> R mergeAll(Iterator<Tuple2<Long, R>> results, Merge<R> merge) {
    R total = results.next()._2();
    while (results.hasNext()) {
      total = merge.apply(total, results.next()._2());
    }
    return total;
  }

  /**
   * Computes the partitions' results, and shuffles them into consecutive runs, none of them empty.
   */
  private static <T, R> RDD<Tuple2<Long, R>> sortIntoRuns(
      RDD<T> rdd, int[] partitions, int runs, Jobs.Task<T, R> task) {
    Function1<Object, Object> wanted =
        (Function1<Object, Object> & Serializable)
            p -> Arrays.binarySearch(partitions, (Integer) p) >= 0;
    JavaRDD<T> chosen = JavaRDD.fromRDD(PartitionPruningRDD.create(rdd, wanted), Scala.anyTag());
    JavaRDD<Tuple2<Long, R>> results =
        chosen.mapPartitionsWithIndex(
            (i, items) ->
                List.of(new Tuple2<>((long) i, task.run(partitions[i], items))).iterator(),
            false);
    int keys = partitions.length;
    return SortedShuffle.of(results, runs, key -> (int) (key * runs / keys));
  }
}
