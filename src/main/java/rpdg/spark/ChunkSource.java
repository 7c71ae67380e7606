package rpdg.spark;

import com.clearspring.analytics.stream.cardinality.CardinalityMergeException;
import com.clearspring.analytics.stream.cardinality.HyperLogLog;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.PartitionReader;
import rpdg.data.block.ReadStatistics;
import rpdg.data.entity.RowChunk;
import rpdg.data.entity.Shards;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.loss.Labels;
import scala.Tuple2;

/** The rows of a model with entities, read once into chunks, and what that read found. */
final class ChunkSource implements AutoCloseable {
  /** A chunk ends at this size, so that Spark can spill a partition of any. */
  private static final long CHUNK_BYTES = 16L << 20;

  /** A task holds a partition a few times over while it arranges it. */
  private static final long PARTITION_BYTES = 96L << 20;

  /** Counts of entities are then within about 2%. */
  private static final int SKETCH_BITS = 12;

  // A part's key is its bucket, its source partition and its chunk there, in these bits.
  private static final int SOURCE_SHIFT = 19;
  private static final int BUCKET_SHIFT = 43;

  private final JavaRDD<SourceChunk> pieces;
  private final ChunkCensus census;
  private final int cores;

  /**
   * A class, since Spark's Kryo cannot serialise records. A partition's last piece has its
   * statistics.
   */
  private static final class SourceChunk implements Serializable {
    private static final long serialVersionUID = 1;

    final RowChunk rows;
    final @Nullable ReadStatistics statistics;

    SourceChunk(RowChunk rows, @Nullable ReadStatistics statistics) {
      this.rows = rows;
      this.statistics = statistics;
    }
  }

  private record ChunkCensus(ReadStatistics statistics, HyperLogLog[] entities, long bytes)
      implements Serializable {
    static ChunkCensus of(Iterator<SourceChunk> pieces, int terms) {
      HyperLogLog[] entities =
          Stream.generate(() -> new HyperLogLog(SKETCH_BITS))
              .limit(terms)
              .toArray(HyperLogLog[]::new);
      long bytes = 0;
      ReadStatistics statistics = null;
      while (pieces.hasNext()) {
        SourceChunk piece = pieces.next();
        for (int term = 0; term < terms; term++) {
          LevelIndex levels = piece.rows.levels(term);
          for (int at = 0; at < levels.size(); at++) {
            entities[term].offerHashed(levels.hash(at));
          }
        }
        bytes += piece.rows.bytes();
        statistics = piece.statistics;
      }
      return new ChunkCensus(Objects.requireNonNull(statistics), entities, bytes);
    }

    ChunkCensus plus(ChunkCensus later) {
      try {
        for (int term = 0; term < entities.length; term++) {
          entities[term].addAll(later.entities[term]);
        }
      } catch (CardinalityMergeException e) {
        throw new IllegalStateException(e);
      }
      return new ChunkCensus(statistics.merge(later.statistics), entities, bytes + later.bytes);
    }
  }

  /** Takes the clusters that each row has. Nothing stays cached if the read fails. */
  ChunkSource(EntitySource source, Labels labels, int ways) {
    int terms = source.terms().size();
    RowChunk kind =
        new RowChunk(terms, source.terms().stream().mapToInt(EntitySpec::slopes).sum(), ways);
    cores = Cores.of(source.rows().context());
    pieces = source.rows().mapPartitions(rows -> read(rows, kind, labels));
    pieces.setName("rpdg source").persist(StorageLevel.MEMORY_AND_DISK());
    try {
      JavaRDD<ChunkCensus> each =
          pieces.mapPartitions(some -> List.of(ChunkCensus.of(some, terms)).iterator());
      census = new SparkShards<>(each, each, cores).reduce(own -> own, ChunkCensus::plus, 1L << 20);
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  private static Iterator<SourceChunk> read(
      Iterator<Observation> rows, RowChunk kind, Labels labels) {
    PartitionReader reader = new PartitionReader(labels);
    return new Iterator<>() {
      private boolean ended;

      @Override
      public boolean hasNext() {
        return !ended;
      }

      @Override
      public SourceChunk next() {
        RowChunk chunk = kind.emptied();
        double[] target = new double[3];
        while (chunk.bytes() < CHUNK_BYTES && rows.hasNext() && !reader.failed()) {
          Observation row = rows.next();
          FitSource.add(row, reader);
          target[0] = row.label;
          target[1] = row.weight;
          target[2] = row.offset;
          if (row.features instanceof SparseVector sparse) {
            chunk.add(sparse.indices(), sparse.values(), target, row.clusters, row.membership);
          } else {
            chunk.add(null, row.features.toArray(), target, row.clusters, row.membership);
          }
        }
        ended = reader.failed() || !rows.hasNext();
        // The reader is here for its statistics alone.
        reader.takeBlocks();
        return new SourceChunk(chunk.trimmed(), ended ? reader.finish() : null);
      }
    };
  }

  ReadStatistics statistics() {
    return census.statistics;
  }

  /** About how many entities a term has. */
  long entities(int term) {
    return census.entities[term].cardinality();
  }

  int cores() {
    return cores;
  }

  /** Merges what a step makes of each chunk, in order. */
  <R extends Serializable> R reduce(
      Shards.ShardStep<RowChunk, R> step, Shards.ShardMerge<R> merge) {
    JavaRDD<R> each =
        pieces.mapPartitions(
            some ->
                Jobs.stream(some).map(piece -> step.apply(piece.rows)).reduce(merge::apply).stream()
                    .iterator());
    return new SparkShards<>(each, each, cores).reduce(own -> own, merge, 1L << 20);
  }

  <V> Supplier<V> share(V value) {
    return new SparkShards<>(pieces, pieces, cores).share(value);
  }

  /** All rows, on the driver. */
  RowChunk gathered() {
    return RowChunk.of(pieces.map(piece -> piece.rows).collect());
  }

  /** How many partitions the rows should be in. */
  int buckets() {
    return cores * (int) (census.bytes / (PARTITION_BYTES * cores) + 1);
  }

  /** Divides a chunk's rows among buckets. It may leave some out. */
  interface Division extends Serializable {
    int[][] rows(RowChunk chunk, int buckets);
  }

  /**
   * Keeps the rows of each of a term's entities together, in the {@link LevelIndex#bucket} of its
   * name.
   */
  static Division byEntity(int term) {
    return (chunk, buckets) ->
        chunk.rowsBy(term, buckets, entity -> chunk.levels(term).bucket(entity, buckets));
  }

  static Division evenly() {
    return (chunk, buckets) ->
        IntStream.range(0, buckets)
            .mapToObj(
                b ->
                    IntStream.range(
                            (int) ((long) chunk.rows() * b / buckets),
                            (int) (chunk.rows() * (b + 1L) / buckets))
                        .toArray())
            .toArray(int[][]::new);
  }

  /**
   * One chunk for each bucket, lazily. Its rows are in the source's order, however they arrived.
   */
  JavaRDD<RowChunk> shuffled(Division division, int buckets) {
    JavaRDD<Tuple2<Long, RowChunk>> parts =
        pieces.mapPartitionsWithIndex((at, some) -> split(at, some, division, buckets), false);
    return JavaRDD.fromRDD(
            SortedShuffle.of(parts, buckets, key -> (int) (key >>> BUCKET_SHIFT)),
            Scala.<Tuple2<Long, RowChunk>>anyTag())
        .mapPartitions(
            some -> List.of(RowChunk.of(Jobs.stream(some).map(Tuple2::_2).toList())).iterator());
  }

  /**
   * Each bucket gets a part of the very first chunk, even an empty one, so that none is without.
   */
  private static Iterator<Tuple2<Long, RowChunk>> split(
      int partition, Iterator<SourceChunk> pieces, Division division, int buckets) {
    AtomicLong origins = new AtomicLong((long) partition << SOURCE_SHIFT);
    return Jobs.stream(pieces)
        .flatMap(
            piece -> {
              long origin = origins.getAndIncrement();
              int[][] rows = division.rows(piece.rows, buckets);
              return IntStream.range(0, buckets)
                  .filter(b -> rows[b].length > 0 || origin == 0)
                  .mapToObj(
                      b ->
                          new Tuple2<>(
                              (long) b << BUCKET_SHIFT | origin, piece.rows.only(rows[b])));
            })
        .iterator();
  }

  @Override
  public void close() {
    if (!pieces.context().isStopped()) {
      pieces.unpersist(false);
    }
  }
}
