package rpdg.data.entity;

import java.io.Serializable;
import java.util.function.Supplier;
import rpdg.linalg.Vectors;

/**
 * One object for each partition, wherever those are held. Each step is a pure function, so that a
 * lost partition comes back the same. Closing releases what these shards alone have cached.
 */
public interface Shards<T> extends AutoCloseable {
  /** What a task does with its partition. */
  interface ShardStep<A, B> extends Serializable {
    B apply(A shard);
  }

  /** Merges two results; it may reuse the first. */
  interface ShardMerge<R> extends Serializable {
    R apply(R earlier, R later);
  }

  /** A shard, and what was worked out from it. */
  record Extended<T, U>(T base, U added) {}

  /** Merges the results in the partitions' order. Takes about how many bytes one has. */
  <R> R reduce(ShardStep<T, R> step, ShardMerge<R> merge, long bytes);

  /** Adds up results of some length. */
  default double[] sum(ShardStep<T, double[]> step, long length) {
    return reduce(step, Shards::added, Double.BYTES * length);
  }

  private static double[] added(double[] earlier, double[] later) {
    Vectors.axpy(1, later, earlier);
    return earlier;
  }

  /** The results of a step, which are cached from their first use. */
  <U> Shards<U> map(ShardStep<T, U> step);

  /** The same, beside the shards that they came from. */
  <U> Shards<Extended<T, U>> extend(ShardStep<T, U> step);

  /** Makes a large value available to steps, without its being sent with each. */
  <V> Supplier<V> share(V value);

  /** The Spark jobs that a pass takes at least. */
  int jobsAPass();

  @Override
  void close();
}
