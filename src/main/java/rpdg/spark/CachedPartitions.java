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
  /** In local mode, vectors of this length or more are handed over and not serialised. */
  private static final int HANDOVER_LENGTH = 1 << 12;

  private static final Map<Long, Handover> HANDOVERS = new ConcurrentHashMap<>();
  private static final AtomicLong TICKETS = new AtomicLong();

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
    if (rdd.context().isLocal() && sweep.length() >= HANDOVER_LENGTH) {
      return reducer.inWaves(partitions, bytes, some -> handOver(sweep, some, name), new Add());
    }
    return reducer.reduce(rdd, partitions, name, new Run(sweep), new Add(), bytes);
  }

  @Override
  public Supplier<double[]> share(double[] vector) {
    return new Shared(JavaSparkContext.fromSparkContext(rdd.context()).broadcast(vector));
  }

  @Override
  public void unshare(Supplier<double[]> shared) {
    if (shared instanceof Shared vector && !rdd.context().isStopped()) {
      vector.broadcast.destroy(false);
    }
  }

  private record Shared(Broadcast<double[]> broadcast) implements Supplier<double[]>, Serializable {
    @Override
    public double[] get() {
      return broadcast.value();
    }
  }

  /** The same job and tasks, but the executor is this JVM and can take references. */
  private List<double[]> handOver(Sweep sweep, int[] partitions, String name) {
    long ticket = TICKETS.incrementAndGet();
    Handover handover = new Handover(sweep, new ConcurrentHashMap<>());
    HANDOVERS.put(ticket, handover);
    try {
      Jobs.run(rdd, partitions, name, new RunHandedOver(ticket));
      return Arrays.stream(partitions)
          .mapToObj(p -> Objects.requireNonNull(handover.results.get(p)))
          .toList();
    } finally {
      HANDOVERS.remove(ticket);
    }
  }

  private record Handover(Sweep sweep, Map<Integer, double[]> results) {}

  private record Run(Sweep sweep) implements Jobs.Task<Block[], double[]> {
    @Override
    public double[] run(int partition, Iterator<Block[]> items) {
      return sweep.run(partition, Arrays.asList(items.next()));
    }
  }

  private record RunHandedOver(long ticket) implements Jobs.Task<Block[], Boolean> {
    @Override
    public Boolean run(int partition, Iterator<Block[]> items) {
      Handover handover = HANDOVERS.get(ticket);
      // It is gone if the job was cancelled.
      if (handover != null) {
        handover.results.put(partition, new Run(handover.sweep).run(partition, items));
      }
      return true;
    }
  }

  private record Add() implements Reducer.Merge<double[]> {
    @Override
    public double[] apply(double[] earlier, double[] later) {
      Vectors.axpy(1, later, earlier);
      return earlier;
    }
  }
}
