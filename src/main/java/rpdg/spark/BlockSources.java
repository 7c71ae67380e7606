package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Block;
import rpdg.data.block.Dealing;
import rpdg.data.block.Renumbering;
import scala.Tuple2;

/** The two ways from the source's blocks to the cached ones. They give the same blocks. */
final class BlockSources {
  private BlockSources() {}

  /** Each cached partition cuts its ranges out of the source's, where those already are. */
  static BlockRdd<?> inPlace(
      JavaRDD<SourceBlocks> source, PartitionLayout layout, ColumnStatistics table) {
    return new BlockRdd<>(source.rdd(), new InPlace(layout, KeptColumns.of(table)));
  }

  /** The ranges are shuffled, which spreads a few source partitions over all executors. */
  static BlockRdd<?> shuffled(
      JavaRDD<SourceBlocks> source, PartitionLayout layout, ColumnStatistics table) {
    Map<Integer, Map<Integer, PartitionLayout.RowRange>> bySource = new HashMap<>();
    for (int target = 0; target < layout.runs().size(); target++) {
      for (PartitionLayout.RowRange range : layout.runs().get(target)) {
        bySource.computeIfAbsent(range.source(), p -> new HashMap<>()).put(target, range);
      }
    }
    JavaRDD<Tuple2<Integer, Tuple2<Integer, Block[]>>> ranges =
        source.mapPartitionsWithIndex(
            (p, elements) -> {
              SourceBlocks read = elements.next();
              List<Tuple2<Integer, Tuple2<Integer, Block[]>>> out = new ArrayList<>();
              bySource
                  .getOrDefault(p, Map.of())
                  .forEach(
                      (target, range) ->
                          out.add(
                              new Tuple2<>(
                                  target, new Tuple2<>(p, range.cut(read).toArray(Block[]::new)))));
              return out.iterator();
            },
            false);
    JavaPairRDD<Integer, Tuple2<Integer, Block[]>> moved =
        JavaPairRDD.fromJavaRDD(ranges).partitionBy(new HashPartitioner(layout.runs().size()));
    // Spark makes a shuffle's dependency on first use, which must precede shipping the lineage.
    moved.rdd().dependencies();
    return new BlockRdd<>(moved.values().rdd(), new Shuffled(layout, KeptColumns.of(table)));
  }

  private record KeptColumns(int width, int[] kept, double[] shifts) implements Serializable {
    static KeptColumns of(ColumnStatistics table) {
      return new KeptColumns(table.summary().width(), table.columns(), table.shifts());
    }

    Block[] renumber(List<Block> blocks) {
      Renumbering renumbering = new Renumbering(width, kept, shifts);
      return blocks.stream().map(renumbering::apply).toArray(Block[]::new);
    }
  }

  private record InPlace(PartitionLayout layout, KeptColumns columns)
      implements BlockRdd.Assembly<SourceBlocks> {
    @Override
    public int count() {
      return layout.count();
    }

    @Override
    public int[] sources(int partition) {
      return layout.sources(partition);
    }

    @Override
    public Block[] make(int partition, IntFunction<List<SourceBlocks>> elements) {
      Dealing.Hand hand = layout.hand(partition);
      for (PartitionLayout.RowRange range : layout.runs().get(layout.run(partition))) {
        range.cut(elements.apply(range.source()).get(0)).forEach(hand::takeFrom);
      }
      return columns.renumber(hand.cards());
    }
  }

  private record Shuffled(PartitionLayout layout, KeptColumns columns)
      implements BlockRdd.Assembly<Tuple2<Integer, Block[]>> {
    @Override
    public int count() {
      return layout.count();
    }

    @Override
    public int[] sources(int partition) {
      return new int[] {layout.run(partition)};
    }

    @Override
    public Block[] make(int partition, IntFunction<List<Tuple2<Integer, Block[]>>> elements) {
      Dealing.Hand hand = layout.hand(partition);
      elements.apply(layout.run(partition)).stream()
          .sorted(Comparator.comparing(range -> range._1()))
          .flatMap(range -> List.of(range._2()).stream())
          .forEachOrdered(hand::takeFrom);
      return columns.renumber(hand.cards());
    }
  }
}
