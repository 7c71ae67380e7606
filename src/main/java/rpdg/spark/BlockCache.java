package rpdg.spark;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;
import rpdg.problem.BadInputException;

/**
 * A source's rows as cached blocks. Spark restores a lost partition from the source. Where that
 * returns the rows in another arrangement, as a shuffle may, the whole cache is made anew.
 */
final class BlockCache implements AutoCloseable {
  /** How often one job may have the cache made anew. */
  private static final int REFILLS = 3;

  /**
   * A core takes a further task for each so many values, which executors that join late can share.
   */
  private static final long TASK_VALUES = 1L << 28;

  /** The cached blocks, and the rows of each partition by fold. */
  private record Filling(
      BlockRdd<?> blocks, PartitionLayout layout, long[][] rows, OwnColumns own) {
    void release() {
      BlockCache.release(blocks);
    }
  }

  private final FitSource data;
  private final ReadOptions options;
  private final ColumnStatistics table;
  private final int cores;
  private Filling filling;

  private BlockCache(
      FitSource data, ReadOptions options, JavaRDD<SourceBlocks> source, ReadStatistics totals) {
    this.data = data;
    this.options = options;
    this.table = new ColumnStatistics(totals, options.freeIntercept());
    this.cores = Cores.of(source.context());
    this.filling =
        fill(source, totals, PartitionLayout.of(totals, table.columns().length, options, cores));
  }

  /** Reads and checks the rows. Nothing stays cached if that fails. */
  static BlockCache read(FitSource data, ReadOptions options) {
    BlockCache cache =
        withSource(
            data, options, (source, totals) -> new BlockCache(data, options, source, totals));
    cache.filling.blocks.ship();
    return cache;
  }

  /** Reads the source once, and keeps it cached for as long as it is used. */
  private static <R> R withSource(
      FitSource data,
      ReadOptions options,
      BiFunction<JavaRDD<SourceBlocks>, ReadStatistics, R> use) {
    FoldRule folds = data.folds();
    return withCached(
        data.pack(options),
        (source, totals) ->
            folds == null || totals.fault() != null || totals.rows() == 0
                ? use.apply(source, totals)
                : withCached(
                    Folding.split(
                        source.mapPartitions(SourceBlocks::joined),
                        totals,
                        folds,
                        options.labels()),
                    use));
  }

  private static <R> R withCached(
      JavaRDD<SourceBlocks> source, BiFunction<JavaRDD<SourceBlocks>, ReadStatistics, R> use) {
    source.setName("rpdg source").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      return use.apply(source, SourceStatistics.of(source));
    } finally {
      if (!source.context().isStopped()) {
        source.unpersist(false);
      }
    }
  }

  /** Reads the source again, now with its clusters as groups, and checks that it is the same. */
  <R> R withClusters(int ways, Function<JavaRDD<SourceBlocks>, R> use) {
    ReadStatistics[] folds = table.totals().folds();
    long fitted =
        folds.length == 0
            ? table.totals().fingerprint()
            : Arrays.stream(folds).mapToLong(ReadStatistics::fingerprint).sum();
    return withCached(
        data.packClusters(options, ways),
        (source, totals) -> {
          totals.requireNoFault();
          if (totals.fingerprint() != fitted) {
            throw new BadInputException(
                "The rows changed between the fit and the read of their clusters. The source is"
                    + " not deterministic; write it to storage and train from there");
          }
          return use.apply(source);
        });
  }

  /**
   * Whether the rows take the way of a shuffle. They do where too few source partitions would have
   * to serve a cluster, and where the tasks have no room for the source partitions of a run each,
   * and so would read those again for every partition that they make.
   */
  private boolean shuffles(SparkContext spark, ReadStatistics totals, PartitionLayout layout) {
    ReadStatistics.Part[] parts = totals.parts();
    long largest =
        layout.runs().stream()
            .mapToLong(run -> run.stream().mapToLong(range -> parts[range.source()].bytes()).sum())
            .max()
            .orElseThrow();
    long held = largest * Math.min(cores, layout.count());
    return spark.isLocal()
        ? Math.min(held, totals.packedBytes()) > Heaps.ofTasks(spark)
        : held > Heaps.ofTasks(spark) || parts.length < Math.min(cores, layout.count());
  }

  private Filling fill(
      JavaRDD<SourceBlocks> source, ReadStatistics totals, PartitionLayout layout) {
    BlockRdd<?> blocks =
        shuffles(source.context(), totals, layout)
            ? BlockSources.shuffled(source, layout, table)
            : BlockSources.inPlace(source, layout, table);
    blocks.setName("rpdg blocks").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      TaskShares shares = shares(IntStream.range(0, layout.count()).toArray(), layout);
      return new Filling(
          blocks,
          layout,
          countRows(blocks, shares),
          OwnColumns.find(blocks, shares, table.columns().length));
    } catch (Throwable failure) {
      release(blocks);
      throw failure;
    }
  }

  /** Fills the cache, each partition in the task that will read it. */
  private long[][] countRows(BlockRdd<?> blocks, TaskShares shares) {
    int folds = Math.max(1, table.totals().folds().length);
    List<long[][]> counts =
        Jobs.<Block[], long[][]>run(
            blocks,
            shares.leaders(),
            "rpdg cache",
            (leader, items) ->
                blocks
                    .read(leader, items, shares.followers(leader))
                    .map(held -> rowsByFold(held, folds))
                    .toArray(long[][]::new));
    return counts.stream().flatMap(Arrays::stream).toArray(long[][]::new);
  }

  private static long[] rowsByFold(Block[] blocks, int folds) {
    long[] rows = new long[folds];
    for (Block block : blocks) {
      rows[block.fold()] += block.rows();
    }
    return rows;
  }

  /** The tasks that read some ascending partitions. */
  TaskShares shares(int[] partitions, PartitionLayout layout) {
    long values = table.totals().denseEntries() + table.totals().sparseEntries();
    int rounds = (int) (values / (TASK_VALUES * cores)) + 1;
    return new TaskShares(partitions, layout.count(), rounds * cores);
  }

  /** Runs jobs on the blocks, and again if the cache had to be made anew. */
  <R> R use(Function<BlockRdd<?>, R> jobs) {
    for (int refills = 0; ; refills++) {
      try {
        return jobs.apply(filling.blocks);
      } catch (BadInputException failure) {
        boolean changed =
            failure.getCause() != null
                && failure.getCause().getCause() instanceof ChangedSourceException;
        if (!changed || refills == REFILLS) {
          throw failure;
        }
        refill(failure);
      }
    }
  }

  private void refill(BadInputException refusal) {
    filling.release();
    filling =
        withSource(
            data,
            options,
            (source, totals) -> {
              if (totals.fault() != null || totals.fingerprint() != table.totals().fingerprint()) {
                throw refusal;
              }
              return fill(source, totals, filling.layout.again(totals));
            });
    filling.blocks.ship();
  }

  SparkContext context() {
    return filling.blocks.context();
  }

  ColumnStatistics table() {
    return table;
  }

  int cores() {
    return cores;
  }

  PartitionLayout layout() {
    return filling.layout;
  }

  OwnColumns ownColumns() {
    return filling.own;
  }

  long rows(int partition) {
    return Arrays.stream(filling.rows[partition]).sum();
  }

  long rows(int partition, int fold) {
    return filling.rows[partition][fold];
  }

  private static void release(BlockRdd<?> blocks) {
    if (!blocks.context().isStopped()) {
      blocks.unpersist(false);
      blocks.unship();
    }
  }

  @Override
  public void close() {
    filling.release();
  }
}
