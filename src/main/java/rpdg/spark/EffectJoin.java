package rpdg.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.function.Failable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.LevelIndex;
import scala.Tuple2;

/** Each partition of rows asks the buckets for its entities, and then looks their answers up. */
public final class EffectJoin {
  private EffectJoin() {}

  /** Divides the numbers of some levels among buckets. */
  public static int[][] byBucket(LevelIndex levels, int buckets) {
    IntStream.Builder[] parts = new IntStream.Builder[buckets];
    Arrays.setAll(parts, bucket -> IntStream.builder());
    for (int at = 0; at < levels.size(); at++) {
      parts[levels.bucket(at, buckets)].add(at);
    }
    return Arrays.stream(parts).map(part -> part.build().toArray()).toArray(int[][]::new);
  }

  /** Sends each value to the partition that its key gives the number of. */
  public static <V> JavaRDD<V> route(JavaRDD<Tuple2<Integer, V>> keyed, int partitions) {
    return JavaPairRDD.fromJavaRDD(keyed).partitionBy(new HashPartitioner(partitions)).values();
  }

  static <T> JavaRDD<T> of(
      JavaRDD<EffectTable> tables,
      JavaRDD<T> rows,
      Function<T, String> level,
      Function2<T, double[], T> joiner) {
    int buckets = tables.getNumPartitions();
    JavaRDD<Tuple2<Integer, LevelIndex>> questions =
        route(
            rows.mapPartitionsWithIndex((at, some) -> ask(at, some, level, buckets), false),
            buckets);
    JavaRDD<EffectTable> answers =
        route(tables.zipPartitions(questions, EffectJoin::answer), rows.getNumPartitions());
    return rows.zipPartitions(answers, (some, own) -> lookUp(some, own, level, joiner));
  }

  private static <T> Iterator<Tuple2<Integer, Tuple2<Integer, LevelIndex>>> ask(
      int partition, Iterator<T> rows, Function<T, String> level, int buckets) throws Exception {
    LevelIndex levels = new LevelIndex();
    while (rows.hasNext()) {
      levels.add(level.call(rows.next()));
    }
    int[][] parts = byBucket(levels, buckets);
    return IntStream.range(0, buckets)
        .filter(bucket -> parts[bucket].length > 0)
        .mapToObj(
            bucket -> new Tuple2<>(bucket, new Tuple2<>(partition, levels.only(parts[bucket]))))
        .iterator();
  }

  /**
   * A new entity is answered with NaN, so that one which was never asked for can be told from it.
   */
  private static Iterator<Tuple2<Integer, EffectTable>> answer(
      Iterator<EffectTable> tables, Iterator<Tuple2<Integer, LevelIndex>> questions) {
    EffectTable table = tables.next();
    return Jobs.stream(questions)
        .map(
            question -> {
              LevelIndex asked = question._2();
              double[] values = new double[asked.size() * table.width];
              Arrays.fill(values, Double.NaN);
              for (int at = 0; at < asked.size(); at++) {
                int found = table.levels.find(asked, at);
                if (found >= 0) {
                  System.arraycopy(
                      table.values, found * table.width, values, at * table.width, table.width);
                }
              }
              return new Tuple2<>(question._1(), new EffectTable(asked, table.width, values));
            })
        .iterator();
  }

  private static <T> Iterator<T> lookUp(
      Iterator<T> rows,
      Iterator<EffectTable> answers,
      Function<T, String> level,
      Function2<T, double[], T> joiner) {
    List<EffectTable> all = Jobs.stream(answers).toList();
    EffectTable table = EffectTable.sum(all.iterator(), all.isEmpty() ? 1 : all.get(0).width);
    return IteratorUtils.transformedIterator(
        rows,
        row -> {
          double[] effects = table.of(Failable.apply(level::call, row));
          if (effects.length == 0) {
            throw new BadInputException(
                "The rows changed while their entities' effects were looked up. The source is not deterministic; write it to storage and read it from there.");
          }
          return Failable.apply(
              joiner::call, row, Double.isNaN(effects[0]) ? new double[0] : effects);
        });
  }
}
