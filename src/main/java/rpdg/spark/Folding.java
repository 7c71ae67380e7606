package rpdg.spark;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import java.util.PrimitiveIterator;
import java.util.Queue;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import rpdg.data.block.FoldSplit;
import rpdg.data.block.ReadStatistics;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;

/** Puts the rows of a source into folds. It works on their blocks, so the source is read once. */
final class Folding {
  private Folding() {}

  /** Counts the rows by class or group in one job, and returns them split, lazily. */
  static JavaRDD<SourceBlocks> split(
      JavaRDD<SourceBlocks> source, ReadStatistics totals, FoldRule rule, Labels labels) {
    FoldAssignment assignment = assignment(source, totals, rule);
    return source.mapPartitionsWithIndex(
        (partition, pieces) -> split(partition, pieces, assignment, labels), false);
  }

  static FoldAssignment assignment(
      JavaRDD<SourceBlocks> source, ReadStatistics totals, FoldRule rule) {
    if (totals.rows() < rule.count()) {
      throw new BadInputException(
          "%d folds need as many rows, but there are %d.".formatted(rule.count(), totals.rows()));
    }
    int strata = Math.max(1, totals.classWeights().length);
    return rule.periods()
        ? new PeriodFolds(rule.count())
        : rule.column() == null
            ? new StratifiedFolds(rule.count(), rule.seed(), classCounts(source, strata))
            : new GroupedFolds(rule, census(source, strata), strata);
  }

  private static Iterator<SourceBlocks> split(
      int partition, Iterator<SourceBlocks> pieces, FoldAssignment assignment, Labels labels) {
    Queue<Long> groups = new ArrayDeque<>();
    FoldSplit split =
        new FoldSplit(labels, assignment.folds(), assignment.start(partition, groups::remove));
    return Jobs.stream(pieces)
        .map(
            piece -> {
              ReadStatistics all = piece.statistics;
              if (all != null && all.fault() != null) {
                throw new ChangedSourceException(partition);
              }
              groups.clear();
              Arrays.stream(piece.groups).forEach(groups::add);
              Arrays.stream(piece.blocks).forEach(split::deal);
              ReadStatistics folded = all == null ? null : split.finish(all);
              return new SourceBlocks(split.takeBlocks(), folded, new long[0]);
            })
        .iterator();
  }

  private static IntStream strata(SourceBlocks rows, int strata) {
    return Arrays.stream(rows.blocks)
        .flatMapToDouble(block -> Arrays.stream(FoldSplit.labels(block)))
        .mapToInt(label -> StratifiedFolds.stratum(label, strata));
  }

  private static long[][] classCounts(JavaRDD<SourceBlocks> source, int strata) {
    Jobs.Task<SourceBlocks, long[]> count =
        (partition, items) -> {
          long[] counts = new long[strata];
          items.forEachRemaining(
              rows -> strata(rows, strata).forEach(stratum -> counts[stratum]++));
          return counts;
        };
    return Jobs.run(source.rdd(), Jobs.all(source.rdd()), "rpdg classes", count)
        .toArray(long[][]::new);
  }

  private static GroupCensus census(JavaRDD<SourceBlocks> source, int strata) {
    Jobs.Task<SourceBlocks, GroupCensus> count =
        (partition, items) -> {
          GroupCensus census = new GroupCensus();
          items.forEachRemaining(
              rows -> {
                PrimitiveIterator.OfLong groups = Arrays.stream(rows.groups).iterator();
                strata(rows, strata).forEachOrdered(c -> census.add(groups.nextLong(), c, 1));
              });
          return census;
        };
    return new Reducer(source.context())
        .reduce(
            source.rdd(),
            Jobs.all(source.rdd()),
            "rpdg groups",
            count,
            GroupCensus::merge,
            GroupCensus.BYTES);
  }
}
