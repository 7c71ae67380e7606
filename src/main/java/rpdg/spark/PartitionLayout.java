package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.LinearTrainer;
import rpdg.problem.BadInputException;
import rpdg.solver.SolverOptions;

/**
 * Which rows of the source each cached partition holds. Source partitions stay whole, alone or
 * joined with their neighbours, if that comes out even. Otherwise the rows, in their order, are cut
 * into equal runs.
 */
record PartitionLayout(List<List<RowRange>> partitions) implements Serializable {
  /** The largest partition may be this many times the mean before the rows are cut anew. */
  private static final double UNEVEN = 1.5;

  /** With fewer stored values than this, a task's overhead rivals its work. */
  private static final long TASK_VALUES = 4_000_000;

  /** The partitions that are enough for data that would not fill one task. */
  private static final int FEW = 4;

  /** Rows {@code from} up to {@code to} of a source partition, which must still be as it was. */
  record RowRange(int source, long from, long to, boolean whole, long fingerprint)
      implements Serializable {

    List<Block> cut(SourceBlocks read) {
      // Where the whole partition is taken, its rows may come back in any order.
      if (read.statistics.fault() != null
          || read.statistics.parts()[0].fingerprint(!whole) != fingerprint) {
        throw new BadInputException(
            "Partition "
                + source
                + " of the training data was lost, and came back with different rows. The source"
                + " has changed or is not deterministic; write it to storage and train from there");
      }
      List<Block> blocks = new ArrayList<>();
      long first = 0;
      for (Block block : read.blocks) {
        long start = Math.max(from - first, 0);
        long end = Math.min(to - first, block.rows());
        if (start < end) {
          blocks.add(block.slice((int) start, (int) end));
        }
        first += block.rows();
      }
      return blocks;
    }
  }

  static PartitionLayout of(ReadStatistics statistics, ReadOptions options, int cores) {
    ReadStatistics.Part[] parts = statistics.parts();
    int[] filled = IntStream.range(0, parts.length).filter(p -> parts[p].rows() > 0).toArray();
    long rows = statistics.rows();
    int count = (int) Math.min(rows, wanted(statistics, options, filled.length, cores));
    PartitionLayout joined = joined(parts, filled, rows, count);
    boolean even =
        IntStream.range(0, count)
            .mapToLong(joined::rows)
            .allMatch(held -> held > 0 && (double) held * count <= UNEVEN * (double) rows);
    return even ? joined : cut(parts, filled, rows, count);
  }

  private static long wanted(
      ReadStatistics statistics, ReadOptions options, int present, int cores) {
    if (options.partitions() > 0) {
      return options.partitions();
    }
    // The printed steps gain from more components, however small.
    if (options.schedule() == SolverOptions.ScheduleKind.PAPER) {
      return Math.max(present, Math.max(LinearTrainer.LEAST_COMPONENTS, cores));
    }
    long tasks = (statistics.denseEntries() + statistics.sparseEntries()) / TASK_VALUES;
    int least = Math.max(tasks == 0 ? FEW : LinearTrainer.LEAST_COMPONENTS, cores);
    long ample = Math.max(least, (tasks + cores - 1) / cores * cores);
    return present >= 2 * ample ? ample : Math.max(present, least);
  }

  private static PartitionLayout joined(
      ReadStatistics.Part[] parts, int[] filled, long rows, int count) {
    List<List<RowRange>> partitions =
        Stream.<List<RowRange>>generate(ArrayList::new).limit(count).toList();
    double before = 0;
    for (int i = 0; i < filled.length; i++) {
      long held = parts[filled[i]].rows();
      int target = count == filled.length ? i : (int) ((before + held / 2.0) / rows * count);
      partitions.get(target).add(range(parts, filled[i], 0, held));
      before += held;
    }
    return new PartitionLayout(partitions);
  }

  private static PartitionLayout cut(
      ReadStatistics.Part[] parts, int[] filled, long rows, int count) {
    List<List<RowRange>> partitions = new ArrayList<>();
    int next = 0;
    long used = 0;
    for (int target = 0; target < count; target++) {
      List<RowRange> ranges = new ArrayList<>();
      long wanted = rows / count + (target < rows % count ? 1 : 0);
      while (wanted > 0) {
        long available = parts[filled[next]].rows();
        long taken = Math.min(wanted, available - used);
        ranges.add(range(parts, filled[next], used, used + taken));
        wanted -= taken;
        used = (used + taken) % available;
        next += used == 0 ? 1 : 0;
      }
      partitions.add(ranges);
    }
    return new PartitionLayout(partitions);
  }

  private static RowRange range(ReadStatistics.Part[] parts, int source, long from, long to) {
    boolean whole = to - from == parts[source].rows();
    return new RowRange(source, from, to, whole, parts[source].fingerprint(!whole));
  }

  int count() {
    return partitions.size();
  }

  long rows(int partition) {
    return partitions.get(partition).stream().mapToLong(range -> range.to - range.from).sum();
  }

  /** The source partitions that a cached one draws on, in order. */
  int[] sources(int partition) {
    return partitions.get(partition).stream().mapToInt(RowRange::source).toArray();
  }
}
