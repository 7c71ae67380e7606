package rpdg.spark;

import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.model.ModelSpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** A DataFrame read once into cached row blocks, on which any number of models can be fitted. */
public final class TrainingSet implements AutoCloseable {
  /** What a partition's statistics are assumed to take before the width is known. */
  private static final long STATISTICS_BYTES = 16L << 20;

  private final BlockRdd<?> blocks;
  private final LinearTrainer trainer;
  private final String group;

  private TrainingSet(BlockRdd<?> blocks, LinearTrainer trainer, String group) {
    this.blocks = blocks;
    this.trainer = trainer;
    this.group = group;
  }

  public static TrainingSet read(Dataset<?> data, ReadOptions options) {
    return read(FitSource.of(data), options);
  }

  /** Reads and checks the rows. Nothing stays cached if that fails. */
  public static TrainingSet read(FitSource data, ReadOptions options) {
    String group = JobGroup.newId();
    SparkContext spark = data.context();
    try (JobGroup jobs = JobGroup.enter(spark, group, "caching the rows")) {
      return read(data, options, group);
    }
  }

  private static TrainingSet read(FitSource data, ReadOptions options, String group) {
    JavaRDD<SourceBlocks> source = data.pack(options);
    source.setName("rpdg source").persist(StorageLevel.MEMORY_AND_DISK());
    TrainingSet set = null;
    try {
      set =
          arrange(
              source,
              new ColumnStatistics(statistics(source), options.freeIntercept()),
              options,
              group);
      Jobs.run(set.blocks, all(set.trainer.data().count()), "rpdg cache", (p, items) -> true);
    } catch (Throwable failure) {
      if (set != null) {
        set.close();
      }
      throw failure;
    } finally {
      if (!source.context().isStopped()) {
        source.unpersist(false);
      }
    }
    set.blocks.ship();
    return set;
  }

  private static ReadStatistics statistics(JavaRDD<SourceBlocks> source) {
    int[] partitions = all(source.getNumPartitions());
    if (partitions.length == 0) {
      return new ReadStatistics();
    }
    // With many partitions, a first job packs them all and tells how large the statistics are.
    return new Reducer(Cores.of(source.context()))
        .reduce(
            source.rdd(),
            partitions,
            "rpdg statistics",
            (p, items) -> items.next().statistics,
            ReadStatistics::merge,
            partitions.length <= 16 ? STATISTICS_BYTES : largestStatistics(source, partitions));
  }

  private static long largestStatistics(JavaRDD<SourceBlocks> source, int[] partitions) {
    return Jobs.<SourceBlocks, Long>run(
            source.rdd(), partitions, "rpdg read", (p, items) -> items.next().statistics.bytes())
        .stream()
        .mapToLong(Long::longValue)
        .max()
        .orElseThrow();
  }

  private static TrainingSet arrange(
      JavaRDD<SourceBlocks> source, ColumnStatistics table, ReadOptions options, String group) {
    SparkContext spark = source.context();
    int cores = Cores.of(spark);
    PartitionLayout layout = PartitionLayout.of(table.totals(), options, cores);
    boolean tooFew = source.getNumPartitions() < Math.min(cores, layout.count());
    BlockRdd<?> blocks =
        tooFew && !spark.isLocal()
            ? BlockSources.shuffled(source, layout, table)
            : BlockSources.inPlace(source, layout, table);
    blocks.setName("rpdg blocks").persist(StorageLevel.MEMORY_AND_DISK());
    return new TrainingSet(
        blocks, new LinearTrainer(table, new CachedPartitions(blocks, layout, cores)), group);
  }

  private static int[] all(int count) {
    return IntStream.range(0, count).toArray();
  }

  public DataSummary summary() {
    return trainer.table().summary();
  }

  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    String activity =
        "fitting with L1 " + (float) model.penalty().l1() + ", L2 " + (float) model.penalty().l2();
    try (JobGroup jobs = JobGroup.enter(blocks.context(), group, activity)) {
      return trainer.fit(model, options, monitor);
    }
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options) {
    try (JobGroup jobs = JobGroup.enter(blocks.context(), group, "finding the first penalty")) {
      return trainer.zeroingL1(model, options);
    }
  }

  /** Releases the cache. */
  @Override
  public void close() {
    if (!blocks.context().isStopped()) {
      blocks.unpersist(false);
      blocks.unship();
    }
  }
}
