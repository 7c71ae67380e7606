package rpdg.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.function.Failable;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import rpdg.data.entity.Shards;

/**
 * Shards as the partitions of an RDD, of one element each.
 *
 * @param cached what closing releases
 */
record SparkShards<T>(JavaRDD<T> rdd, JavaRDD<?> cached, int cores) implements Shards<T> {
  /** Caches the RDD from its first use. */
  static <T> SparkShards<T> of(JavaRDD<T> rdd, int cores) {
    return new SparkShards<>(
        rdd, rdd.setName("rpdg entities").persist(StorageLevel.MEMORY_AND_DISK()), cores);
  }

  /** Kryo, which a cluster may be set to use, cannot carry records by itself. */
  @DefaultSerializer(JavaSerializer.class)
  private static final class Carried<R> implements Serializable {
    private static final long serialVersionUID = 1;

    final R value;

    Carried(R value) {
      this.value = value;
    }
  }

  @Override
  public <R> R reduce(ShardStep<T, R> step, ShardMerge<R> merge, long bytes) {
    RDD<T> shards = rdd.rdd();
    String name = "rpdg entities";
    Reducer reducer = new Reducer(cores, Jobs.resultBytes(shards.context()));
    Jobs.Task<T, Carried<R>> task = (partition, items) -> new Carried<>(step.apply(items.next()));
    Reducer.Merge<Carried<R>> both =
        (earlier, later) -> new Carried<>(merge.apply(earlier.value, later.value));
    return (shards.context().isLocal()
            ? reducer.inWaves(
                Jobs.all(shards), bytes, some -> LocalJobs.run(shards, some, name, task), both)
            : reducer.reduce(shards, Jobs.all(shards), name, task, both, bytes))
        .value;
  }

  @Override
  public <U> SparkShards<U> map(ShardStep<T, U> step) {
    return of(rdd.map(step::apply), cores);
  }

  @Override
  public <U> SparkShards<Extended<T, U>> extend(ShardStep<T, U> step) {
    SparkShards<U> added = map(step);
    return new SparkShards<>(
        rdd.zipPartitions(
            added.rdd, (base, own) -> List.of(new Extended<>(base.next(), own.next())).iterator()),
        added.cached,
        cores);
  }

  /**
   * Spark's cleaner releases it, since effects that stay on the executors may have to be made
   * again.
   */
  @Override
  public <V> Supplier<V> share(V value) {
    Broadcast<Carried<V>> shared =
        JavaSparkContext.fromSparkContext(rdd.context()).broadcast(new Carried<>(value));
    return (Supplier<V> & Serializable) () -> shared.value().value;
  }

  @Override
  public int jobsAPass() {
    return 1;
  }

  @Override
  public void close() {
    if (!rdd.context().isStopped() && cached.getStorageLevel().isValid()) {
      cached.unpersist(false);
    }
  }

  /** The elements that a step makes of each of some shards, wherever those are held. */
  static <T, R> JavaRDD<R> flatten(
      SparkContext spark, Shards<T> shards, FlatMapFunction<T, R> step) {
    if (shards instanceof SparkShards<T> spread) {
      return spread.rdd.flatMap(step);
    }
    List<R> all =
        shards.reduce(
            shard -> IteratorUtils.toList(Failable.apply(step::call, shard)), ListUtils::union, 0);
    return JavaSparkContext.fromSparkContext(spark).parallelize(all, 1);
  }
}
