package rpdg.data.entity;

import java.util.function.Supplier;

/** A single partition in this JVM, for rows so few that a job would cost more than a pass. */
public record OneShard<T>(T shard) implements Shards<T> {
  @Override
  public <R> R reduce(ShardStep<T, R> step, ShardMerge<R> merge, long bytes) {
    return step.apply(shard);
  }

  @Override
  public <U> Shards<U> map(ShardStep<T, U> step) {
    return new OneShard<>(step.apply(shard));
  }

  @Override
  public <U> Shards<Extended<T, U>> extend(ShardStep<T, U> step) {
    return new OneShard<>(new Extended<>(shard, step.apply(shard)));
  }

  @Override
  public <V> Supplier<V> share(V value) {
    return () -> value;
  }

  @Override
  public int jobsAPass() {
    return 0;
  }

  @Override
  public void close() {}
}
