package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Block;
import rpdg.data.block.Renumbering;
import scala.Tuple2;

/** The two ways from the source's blocks to the cached ones. They give the same blocks. */
final class BlockSources {
  private BlockSources() {}

  /** Each cached partition cuts its pieces out of the source's, where those already are. */
  static BlockRdd<?> inPlace(
      JavaRDD<Packed> source, PartitionLayout layout, ColumnStatistics table) {
    return new BlockRdd<>(source.rdd(), new InPlace(layout, Columns.of(table)));
  }

  /** The pieces are shuffled, which spreads a few source partitions over all executors. */
  static BlockRdd<?> shuffled(
      JavaRDD<Packed> source, PartitionLayout layout, ColumnStatistics table) {
    Map<Integer, Map<Integer, PartitionLayout.Piece>> bySource = new HashMap<>();
    for (int target = 0; target < layout.count(); target++) {
      for (PartitionLayout.Piece piece : layout.partitions().get(target)) {
        bySource.computeIfAbsent(piece.source(), p -> new HashMap<>()).put(target, piece);
      }
    }
    JavaRDD<Tuple2<Integer, Tuple2<Integer, Block[]>>> pieces =
        source.mapPartitionsWithIndex(
            (p, elements) -> {
              Packed packed = elements.next();
              List<Tuple2<Integer, Tuple2<Integer, Block[]>>> out = new ArrayList<>();
              bySource
                  .getOrDefault(p, Map.of())
                  .forEach(
                      (target, piece) ->
                          out.add(
                              new Tuple2<>(
                                  target,
                                  new Tuple2<>(p, piece.cut(packed).toArray(Block[]::new)))));
              return out.iterator();
            },
            false);
    JavaPairRDD<Integer, Tuple2<Integer, Block[]>> moved =
        JavaPairRDD.fromJavaRDD(pieces).partitionBy(new HashPartitioner(layout.count()));
    // Spark makes a shuffle's dependency on first use, which must precede shipping the lineage.
    moved.rdd().dependencies();
    return new BlockRdd<>(moved.values().rdd(), new Shuffled(layout.count(), Columns.of(table)));
  }

  private record Columns(int width, int[] kept, double[] shifts) implements Serializable {
    static Columns of(ColumnStatistics table) {
      return new Columns(table.summary().width(), table.columns(), table.shifts());
    }

    Block[] renumber(List<Block> blocks) {
      Renumbering renumbering = new Renumbering(width, kept, shifts);
      return blocks.stream().map(renumbering::apply).toArray(Block[]::new);
    }
  }

  private record InPlace(PartitionLayout layout, Columns columns)
      implements BlockRdd.Recipe<Packed> {
    @Override
    public int count() {
      return layout.count();
    }

    @Override
    public int[] sources(int partition) {
      return layout.sources(partition);
    }

    @Override
    public Block[] make(int partition, List<Packed> elements) {
      List<Block> blocks = new ArrayList<>();
      for (int i = 0; i < elements.size(); i++) {
        blocks.addAll(layout.partitions().get(partition).get(i).cut(elements.get(i)));
      }
      return columns.renumber(blocks);
    }
  }

  private record Shuffled(int count, Columns columns)
      implements BlockRdd.Recipe<Tuple2<Integer, Block[]>> {
    @Override
    public int[] sources(int partition) {
      return new int[] {partition};
    }

    @Override
    public Block[] make(int partition, List<Tuple2<Integer, Block[]>> elements) {
      return columns.renumber(
          elements.stream()
              .sorted(Comparator.comparing(piece -> piece._1()))
              .flatMap(piece -> List.of(piece._2()).stream())
              .toList());
    }
  }
}
