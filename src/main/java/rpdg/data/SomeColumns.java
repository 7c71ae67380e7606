package rpdg.data;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import rpdg.data.block.Block;
import rpdg.data.block.Narrowing;
import rpdg.data.sweep.Sweep;

/**
 * The same rows with only some of their columns, numbered anew. Sweeps then take and return vectors
 * that are only as long as those columns.
 */
public final class SomeColumns extends PartitionsView implements AutoCloseable {
  private static final AtomicLong KEYS = new AtomicLong();

  private final Partitions all;
  private final Narrowing narrowing;

  /** Takes ascending stored columns. */
  public SomeColumns(Partitions all, int[] columns) {
    super(all);
    this.all = all;
    this.narrowing =
        new Narrowing(
            KEYS.incrementAndGet(), all.share(Arrays.stream(columns).asDoubleStream().toArray()));
  }

  private record NarrowSweep(Sweep sweep, Narrowing narrowing) implements Sweep {
    @Override
    public double[] run(int partition, List<Block> blocks) {
      return sweep.run(partition, narrowing.apply(blocks));
    }

    @Override
    public int length() {
      return sweep.length();
    }
  }

  @Override
  public double[] sum(Sweep sweep, int[] partitions) {
    return all.sum(new NarrowSweep(sweep, narrowing), partitions);
  }

  @Override
  public List<Block> collect() {
    return narrowing.apply(all.collect());
  }

  @Override
  public int count() {
    return all.count();
  }

  @Override
  public long rows(int partition) {
    return all.rows(partition);
  }

  @Override
  public long jobs() {
    return all.jobs();
  }

  @Override
  public void close() {
    all.unshare(narrowing.columns());
  }
}
