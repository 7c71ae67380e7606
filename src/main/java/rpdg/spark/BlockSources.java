package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;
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

  /**
   * The rows are dealt as they stream past, and shuffled. No task holds more than one cached
   * partition, and a few source partitions are spread over all executors.
   */
  static BlockRdd<?> shuffled(
      JavaRDD<SourceBlocks> source, PartitionLayout layout, ColumnStatistics table) {
    JavaRDD<Tuple2<Integer, Tuple2<Long, Block>>> cards =
        source.mapPartitionsWithIndex((p, pieces) -> deal(layout, p, pieces), false);
    // A Java stream otherwise keeps its last hundred objects, and a task may write to many.
    SparkConf forgetful = new SparkConf(false).set("spark.serializer.objectStreamReset", "1");
    RDD<Tuple2<Integer, Tuple2<Long, Block>>> moved =
        new ShuffledRDD<Integer, Tuple2<Long, Block>, Tuple2<Long, Block>>(
                cards.rdd(),
                new HashPartitioner(layout.count()),
                Scala.anyTag(),
                Scala.anyTag(),
                Scala.anyTag())
            .setSerializer(new JavaSerializer(forgetful));
    // Spark makes a shuffle's dependency on first use, which must precede shipping the lineage.
    moved.dependencies();
    return new BlockRdd<>(moved, new Shuffled(layout.count(), KeptColumns.of(table)));
  }

  /** A source partition's cards, each with its cached partition and its rank among all cards. */
  private static Iterator<Tuple2<Integer, Tuple2<Long, Block>>> deal(
      PartitionLayout layout, int source, Iterator<SourceBlocks> pieces) {
    List<RangeDealer> dealers = new ArrayList<>();
    for (int run = 0; run < layout.runs().size(); run++) {
      for (RowRange range : layout.runs().get(run)) {
        if (range.source() == source) {
          dealers.add(new RangeDealer(layout, run, range));
        }
      }
    }
    return Jobs.stream(pieces)
        .flatMap(piece -> dealers.stream().flatMap(dealer -> dealer.deal(piece).stream()))
        .iterator();
  }

  /** Deals one range to all hands of its run. */
  private static final class RangeDealer {
    private final Function<SourceBlocks, List<Block>> cutter;
    private final Map<Integer, Dealing.Hand> hands = new TreeMap<>();
    private long rank;

    RangeDealer(PartitionLayout layout, int run, RowRange range) {
      this.cutter = range.cutter();
      this.rank = (long) range.source() << Integer.SIZE;
      int count = layout.dealing().hands();
      for (int partition = run * count; partition < (run + 1) * count; partition++) {
        hands.put(partition, layout.hand(partition, range));
      }
    }

    List<Tuple2<Integer, Tuple2<Long, Block>>> deal(SourceBlocks piece) {
      List<Tuple2<Integer, Tuple2<Long, Block>>> cards = new ArrayList<>();
      for (Block block : cutter.apply(piece)) {
        hands.forEach(
            (partition, hand) ->
                hand.takeFrom(block)
                    .forEach(
                        card -> cards.add(new Tuple2<>(partition, new Tuple2<>(rank++, card)))));
      }
      return cards;
    }
  }

  /** The columns that vary, which are all that the cached blocks hold. */
  record KeptColumns(int width, int[] kept, double[] shifts) implements Serializable {
    static KeptColumns of(ColumnStatistics table) {
      return new KeptColumns(table.summary().width(), table.columns(), table.shifts());
    }

    Renumbering renumbering() {
      return new Renumbering(width, kept, shifts);
    }

    Block[] renumber(List<Block> blocks) {
      return blocks.stream().map(renumbering()::apply).toArray(Block[]::new);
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
    public Block[] make(int partition, BlockRdd.Parent<SourceBlocks> parent) {
      List<Block> cards = new ArrayList<>();
      for (RowRange range : layout.runs().get(layout.run(partition))) {
        Function<SourceBlocks, List<Block>> cutter = range.cutter();
        Dealing.Hand hand = layout.hand(partition, range);
        parent.forEach(
            range.source(),
            piece -> cutter.apply(piece).forEach(block -> cards.addAll(hand.takeFrom(block))));
      }
      return columns.renumber(cards);
    }
  }

  private record Shuffled(int count, KeptColumns columns)
      implements BlockRdd.Assembly<Tuple2<Integer, Tuple2<Long, Block>>> {
    @Override
    public int[] sources(int partition) {
      return new int[] {partition};
    }

    @Override
    public Block[] make(
        int partition, BlockRdd.Parent<Tuple2<Integer, Tuple2<Long, Block>>> parent) {
      Map<Long, Block> byRank = new TreeMap<>();
      parent.forEach(partition, card -> byRank.put(card._2()._1(), card._2()._2()));
      return columns.renumber(List.copyOf(byRank.values()));
    }
  }
}
