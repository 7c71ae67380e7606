package rpdg.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;
import rpdg.data.block.Renumbering;
import rpdg.data.inference.ClusterScores;
import rpdg.data.inference.FittedModel;
import rpdg.data.inference.KeyedVectors;
import rpdg.linalg.Vectors;
import rpdg.spark.BlockSources.KeptColumns;
import scala.Tuple2;

/**
 * Sums scores by cluster on the executors. The cached blocks do not know their rows' clusters, so
 * it reads the source again. The parts of a bucket are sorted by where they came from, so the order
 * in which they arrive changes no bit.
 */
final class ClusterShuffle {
  // A part's key is its bucket, its source partition and its run there, in these bits.
  private static final int SOURCE_SHIFT = 19;
  private static final int BUCKET_SHIFT = 43;

  /** Each task returns a matrix, so it takes several buckets if there are many. */
  private static final int TASKS_A_CORE = 2;

  private ClusterShuffle() {}

  static ClusterScores.ClusterSums sum(
      JavaRDD<SourceBlocks> source, ColumnStatistics table, FittedModel fit, int cores) {
    ReadStatistics totals = table.totals();
    long entries = totals.denseEntries() + totals.sparseEntries() + 2 * totals.rows();
    int buckets = (int) Math.max(cores, entries / ClusterScores.BUCKET_ENTRIES + 1);
    ClusterScores scores = new ClusterScores(fit, buckets);
    KeptColumns columns = KeptColumns.of(table);
    // Spark flattens lazily, so a task makes each run only when it is needed.
    JavaRDD<Tuple2<Long, KeyedVectors>> parts =
        source
            .mapPartitionsWithIndex((p, pieces) -> scatter(p, pieces, columns, scores), false)
            .flatMap(runs -> runs)
            .mapPartitionsWithIndex(ClusterShuffle::keyed, false);
    int tasks = Math.min(buckets, TASKS_A_CORE * cores);
    RDD<Tuple2<Long, KeyedVectors>> sorted =
        SortedShuffle.of(parts, tasks, key -> bucket(key) % tasks);
    return scores.read(
        new Reducer(cores, Jobs.resultBytes(source.context()))
            .reduce(
                sorted,
                Jobs.all(sorted),
                "rpdg clusters",
                (task, items) -> gather(scores, items),
                (earlier, later) -> Vectors.plus(earlier, 1, later),
                (long) Double.BYTES * scores.length()));
  }

  /** For each batch of a partition's pieces, its runs. A run has a part for each bucket. */
  private static Iterator<Iterator<List<KeyedVectors>>> scatter(
      int partition, Iterator<SourceBlocks> pieces, KeptColumns columns, ClusterScores scores) {
    Renumbering renumbering = columns.renumbering();
    return Stream.generate(() -> nextBatch(pieces))
        .takeWhile(batch -> !batch.isEmpty())
        .map(
            batch -> {
              batch.forEach(piece -> requireUnchanged(piece, partition, columns.width()));
              SourceBlocks rows = SourceBlocks.of(batch);
              return scores.scatter(
                  Arrays.stream(rows.blocks).map(renumbering::apply).iterator(), rows.groups);
            })
        .iterator();
  }

  /** About as many rows as fill a run; none at the partition's end. */
  private static List<SourceBlocks> nextBatch(Iterator<SourceBlocks> pieces) {
    List<SourceBlocks> batch = new ArrayList<>();
    for (long size = 0; size < ClusterScores.BUCKET_ENTRIES && pieces.hasNext(); ) {
      SourceBlocks piece = pieces.next();
      batch.add(piece);
      size += piece.groups.length + Arrays.stream(piece.blocks).mapToLong(Block::entries).sum();
    }
    return batch;
  }

  private static Iterator<Tuple2<Long, KeyedVectors>> keyed(
      int partition, Iterator<List<KeyedVectors>> runs) {
    AtomicLong origins = new AtomicLong((long) partition << SOURCE_SHIFT);
    return Jobs.stream(runs)
        .flatMap(
            run -> {
              long origin = origins.incrementAndGet();
              return IntStream.range(0, run.size())
                  .mapToObj(b -> new Tuple2<>((long) b << BUCKET_SHIFT | origin, run.get(b)));
            })
        .iterator();
  }

  private static void requireUnchanged(SourceBlocks piece, int partition, int width) {
    if ((piece.statistics != null && piece.statistics.fault() != null)
        || Arrays.stream(piece.blocks).anyMatch(block -> block.width() != width)) {
      throw new ChangedSourceException(partition);
    }
  }

  private static double[] gather(ClusterScores scores, Iterator<Tuple2<Long, KeyedVectors>> parts) {
    ClusterScores.Gatherer gatherer = scores.new Gatherer();
    parts.forEachRemaining(part -> gatherer.add(bucket(part._1()), part._2()));
    return gatherer.finish();
  }

  private static int bucket(long key) {
    return (int) (key >>> BUCKET_SHIFT);
  }
}
