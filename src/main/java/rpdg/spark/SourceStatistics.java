package rpdg.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.Block;
import rpdg.data.block.ReadStatistics;

/** Runs the job that reads a source, and merges what its partitions learnt. */
final class SourceStatistics {
  /** What the read's job may return in all. Larger statistics come later, in waves. */
  private static final long FIRST_BYTES = 128L << 20;

  private SourceStatistics() {}

  /** A partition's statistics, if they are small enough to send now, and their size. */
  private static final class Offer implements Serializable {
    private static final long serialVersionUID = 1;
    final long bytes;
    final @Nullable ReadStatistics statistics;

    Offer(ReadStatistics statistics, long limit) {
      this.bytes = statistics.bytes();
      this.statistics = bytes <= limit ? statistics : null;
    }
  }

  static ReadStatistics of(JavaRDD<SourceBlocks> source) {
    int[] all = Jobs.all(source.rdd());
    if (all.length == 0) {
      return new ReadStatistics();
    }
    long limit = Math.min(FIRST_BYTES, Jobs.resultBytes(source.context())) / all.length;
    List<Offer> offers =
        Jobs.<SourceBlocks, Offer>run(
            source.rdd(), all, "rpdg read", (p, items) -> new Offer(ofPartition(items), limit));
    long largest = offers.stream().mapToLong(offer -> offer.bytes).max().orElseThrow();
    if (largest <= limit) {
      return merged(offers);
    }
    return new Reducer(source.context())
        .reduce(
            source.rdd(),
            all,
            "rpdg statistics",
            (p, items) -> ofPartition(items),
            ReadStatistics::merge,
            largest);
  }

  private static ReadStatistics ofPartition(Iterator<SourceBlocks> pieces) {
    IntStream.Builder rows = IntStream.builder();
    long bytes = 0;
    ReadStatistics statistics = null;
    while (pieces.hasNext()) {
      SourceBlocks piece = pieces.next();
      for (Block block : piece.blocks) {
        rows.add(block.rows());
        bytes += block.bytes();
      }
      statistics = piece.statistics;
    }
    Objects.requireNonNull(statistics).parts()[0].packedIn(rows.build().toArray(), bytes);
    return statistics;
  }

  private static ReadStatistics merged(List<Offer> offers) {
    return offers.stream()
        .map(offer -> Objects.requireNonNull(offer.statistics))
        .reduce(ReadStatistics::merge)
        .orElseThrow();
  }
}
