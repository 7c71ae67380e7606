package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.runtime.AbstractFunction1;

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

  long jobs() {
    return jobs;
  }

  /** Takes at least one partition, and a bound on the bytes of one result. */
  <T, R> R reduce(
      RDD<T> rdd, int[] partitions, String name, Jobs.Task<T, R> task, Merge<R> merge, long bytes) {
    int wave = waveSize(bytes);
    if (partitions.length > 2 * wave && wave < cores) {
      int runs = Math.max(wave, (int) Math.sqrt(partitions.length));
      RDD<Tuple2<Integer, R>> sorted = sortIntoRuns(rdd, partitions, runs, task);
      Jobs.Task<Tuple2<Integer, R>, R> mergeRun = (run, results) -> mergeAll(results, merge);
      int[] all = IntStream.range(0, runs).toArray();
      return inWaves(all, bytes, some -> Jobs.run(sorted, some, name, mergeRun), merge);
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

  private static <R> R mergeAll(Iterator<Tuple2<Integer, R>> results, Merge<R> merge) {
    R total = results.next()._2();
    while (results.hasNext()) {
      total = merge.apply(total, results.next()._2());
    }
    return total;
  }

  private static <T, R> RDD<Tuple2<Integer, R>> sortIntoRuns(
      RDD<T> rdd, int[] partitions, int runs, Jobs.Task<T, R> task) {
    JavaRDD<T> chosen =
        JavaRDD.fromRDD(
            PartitionPruningRDD.create(rdd, new PartitionFilter(partitions)), Scala.anyTag());
    JavaRDD<Tuple2<Integer, R>> results =
        chosen.mapPartitionsWithIndex(
            (i, items) -> {
              List<Tuple2<Integer, R>> one = new ArrayList<>();
              one.add(new Tuple2<>(i, task.run(partitions[i], items)));
              return one.iterator();
            },
            false);
    return JavaPairRDD.fromJavaRDD(results)
        .repartitionAndSortWithinPartitions(new ConsecutivePartitioner(partitions.length, runs))
        .rdd();
  }

  private static final class PartitionFilter extends AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1;
    private final int[] partitions;

    PartitionFilter(int[] partitions) {
      this.partitions = partitions;
    }

    @Override
    public Object apply(Object partition) {
      return Arrays.binarySearch(partitions, (Integer) partition) >= 0;
    }
  }

  /** Cuts the keys 0, 1, ... into consecutive runs, none of them empty. */
  private static final class ConsecutivePartitioner extends Partitioner {
    private static final long serialVersionUID = 1;
    private final int keys;
    private final int runs;

    ConsecutivePartitioner(int keys, int runs) {
      this.keys = keys;
      this.runs = runs;
    }

    @Override
    public int numPartitions() {
      return runs;
    }

    @Override
    public int getPartition(Object key) {
      return (int) ((long) (Integer) key * runs / keys);
    }
  }
}
