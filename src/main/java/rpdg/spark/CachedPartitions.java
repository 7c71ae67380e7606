package rpdg.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import rpdg.data.Partitions;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Vectors;

/** Sweeps as Spark jobs over the cached blocks. */
final class CachedPartitions implements Partitions {
  /** In local mode, vectors of this length or more are shared in memory and not serialised. */
  private static final int LOCAL_LENGTH = 1 << 12;

  private final RDD<Block[]> rdd;
  private final PartitionLayout layout;
  private final int cores;
  private final Reducer reducer;

  CachedPartitions(RDD<Block[]> rdd, PartitionLayout layout, int cores) {
    this.rdd = rdd;
    this.layout = layout;
    this.cores = cores;
    this.reducer = new Reducer(cores);
  }

  @Override
  public int count() {
    return layout.count();
  }

  @Override
  public long rows(int partition) {
    return layout.rows(partition);
  }

  @Override
  public int cores() {
    return cores;
  }

  @Override
  public long jobs() {
    return reducer.jobs();
  }

  @Override
  public double[] sum(Sweep sweep, int[] partitions) {
    String name = "rpdg " + sweep.getClass().getSimpleName();
    long bytes = (long) Double.BYTES * sweep.length();
    if (rdd.context().isLocal() && sweep.length() >= LOCAL_LENGTH) {
      return reducer.inWaves(
          partitions,
          bytes,
          some -> LocalJobs.run(rdd, some, name, new SweepTask(sweep)),
          new VectorSum());
    }
    return reducer.reduce(rdd, partitions, name, new SweepTask(sweep), new VectorSum(), bytes);
  }

  @Override
  public Supplier<double[]> share(double[] vector) {
    return new BroadcastVector(JavaSparkContext.fromSparkContext(rdd.context()).broadcast(vector));
  }

  @Override
  public void unshare(Supplier<double[]> shared) {
    if (shared instanceof BroadcastVector vector && !rdd.context().isStopped()) {
      vector.broadcast.destroy(false);
    }
  }

  private record BroadcastVector(Broadcast<double[]> broadcast)
      implements Supplier<double[]>, Serializable {
    @Override
    public double[] get() {
      return broadcast.value();
    }
  }

  @Override
  public List<Block> collect() {
    int[] all = IntStream.range(0, count()).toArray();
    Jobs.Task<Block[], Block[]> task = (partition, items) -> items.next();
    List<Block[]> parts =
        rdd.context().isLocal()
            ? LocalJobs.run(rdd, all, "rpdg gather", task)
            : Jobs.run(rdd, all, "rpdg gather", task);
    return parts.stream().flatMap(Arrays::stream).toList();
  }

  /** Results that are serialised must also keep under Spark's limit on those of one job. */
  @Override
  public long driverBytes() {
    long limit =
        rdd.context().isLocal()
            ? 0
            : rdd.context().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return Math.min(Partitions.super.driverBytes(), limit > 0 ? limit : Long.MAX_VALUE);
  }

  private record SweepTask(Sweep sweep) implements Jobs.Task<Block[], double[]> {
    @Override
    public double[] run(int partition, Iterator<Block[]> items) {
      return sweep.run(partition, Arrays.asList(items.next()));
    }
  }

  private record VectorSum() implements Reducer.Merge<double[]> {
    @Override
    public double[] apply(double[] earlier, double[] later) {
      Vectors.axpy(1, later, earlier);
      return earlier;
    }
  }
}
