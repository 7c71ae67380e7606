package rpdg.linear.folds;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.Partitions;
import rpdg.data.PartitionsView;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/** The rows that one fold's fit learns from. Its sweeps go through the shared passes. */
public final class FoldView extends PartitionsView {

  private final SharedPasses passes;
  private final FoldedPartitions all;
  private final FoldUse use;
  private final int lane;

  /**
   * Where each of this view's partitions starts among all, and where the last ends. One that holds
   * none of these rows is joined to a neighbour, as a fit takes no empty partition.
   */
  private final int[] starts;

  private long jobs;

  FoldView(SharedPasses passes, FoldUse use, int lane) {
    super(passes.data());
    this.passes = passes;
    this.all = passes.data();
    this.use = use;
    this.lane = lane;
    IntStream filled = IntStream.range(0, all.count()).filter(p -> outside(p) > 0);
    this.starts = IntStream.concat(filled, IntStream.of(all.count())).toArray();
    starts[0] = 0;
  }

  /** All rows, for the fit in lane 0. */
  public static Partitions whole(SharedPasses passes) {
    return new FoldView(passes, FoldUse.ALL, 0);
  }

  private long outside(int partition) {
    if (use.equals(FoldUse.ALL)) {
      return all.rows(partition);
    }
    return use.forward()
        ? IntStream.range(0, use.held()).mapToLong(fold -> all.rows(partition, fold)).sum()
        : all.rows(partition) - all.rows(partition, use.held());
  }

  private IntStream members(int partition) {
    return IntStream.range(starts[partition], starts[partition + 1]);
  }

  @Override
  public int count() {
    return starts.length - 1;
  }

  @Override
  public long rows(int partition) {
    return members(partition).mapToLong(this::outside).sum();
  }

  @Override
  public int hands() {
    return count() == all.count() ? all.hands() : 1;
  }

  @Override
  public double[] sum(Sweep sweep, int[] partitions) {
    jobs++;
    int[] read = Arrays.stream(partitions).flatMap(this::members).toArray();
    return passes.sum(lane, new FoldSweep(sweep, use, lane), read);
  }

  @Override
  public List<Block> collect() {
    return FoldSweep.outside(passes.collect(), use, lane);
  }

  /** The jobs that this view took part in. */
  @Override
  public long jobs() {
    return jobs;
  }
}
