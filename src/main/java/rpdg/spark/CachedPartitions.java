package rpdg.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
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

  private static final Map<Long, LocalSweep> LOCAL_SWEEPS = new ConcurrentHashMap<>();
  private static final AtomicLong LOCAL_IDS = new AtomicLong();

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
          partitions, bytes, some -> runLocally(sweep, some, name), new VectorSum());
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

  /** The same job and tasks, but the executor is this JVM and can take references. */
  private List<double[]> runLocally(Sweep sweep, int[] partitions, String name) {
    long id = LOCAL_IDS.incrementAndGet();
    LocalSweep local = new LocalSweep(sweep, new ConcurrentHashMap<>());
    LOCAL_SWEEPS.put(id, local);
    try {
      Jobs.run(rdd, partitions, name, new LocalSweepTask(id));
      return Arrays.stream(partitions)
          .mapToObj(p -> Objects.requireNonNull(local.results.get(p)))
          .toList();
    } finally {
      LOCAL_SWEEPS.remove(id);
    }
  }

  private record LocalSweep(Sweep sweep, Map<Integer, double[]> results) {}

  private record SweepTask(Sweep sweep) implements Jobs.Task<Block[], double[]> {
    @Override
    public double[] run(int partition, Iterator<Block[]> items) {
      return sweep.run(partition, Arrays.asList(items.next()));
    }
  }

  private record LocalSweepTask(long id) implements Jobs.Task<Block[], Boolean> {
    @Override
    public Boolean run(int partition, Iterator<Block[]> items) {
      LocalSweep local = LOCAL_SWEEPS.get(id);
      // It is gone if the job was cancelled.
      if (local != null) {
        local.results.put(partition, new SweepTask(local.sweep).run(partition, items));
      }
      return true;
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
