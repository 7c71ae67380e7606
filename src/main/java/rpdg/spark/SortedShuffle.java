package rpdg.spark;

import java.io.Serializable;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/** A shuffle that sorts each partition by key, so that the order of arrival changes no bit. */
final class SortedShuffle extends Partitioner {
  private static final long serialVersionUID = 1;

  /** Gives a key its partition. */
  interface Route extends Serializable {
    int partition(long key);
  }

  private final int partitions;
  private final Route route;

  private SortedShuffle(int partitions, Route route) {
    this.partitions = partitions;
    this.route = route;
  }

  static <V> RDD<Tuple2<Long, V>> of(JavaRDD<Tuple2<Long, V>> pairs, int partitions, Route route) {
    return JavaPairRDD.fromJavaRDD(pairs)
        .repartitionAndSortWithinPartitions(new SortedShuffle(partitions, route))
        .rdd();
  }

  @Override
  public int numPartitions() {
    return partitions;
  }

  @Override
  public int getPartition(Object key) {
    return route.partition((Long) key);
  }
}
