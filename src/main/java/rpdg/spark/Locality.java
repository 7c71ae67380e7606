package rpdg.spark;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** RDDs whose tasks prefer the hosts that hold their data. */
public final class Locality {
  private Locality() {}

  /** A partition for each item, on one of its hosts if it has any. */
  public static <T> JavaRDD<T> parallelize(
      SparkContext spark, List<T> items, List<List<String>> hosts) {
    return JavaRDD.fromRDD(spark.<T>makeRDD(pairs(items, hosts), Scala.anyTag()), Scala.anyTag());
  }

  /** The pairs' second type is a Seq, which is another type in each version of Scala. */
  @SuppressWarnings("unchecked")
  private static <P> scala.collection.immutable.List<P> pairs(
      List<?> items, List<List<String>> hosts) {
    return Scala.list(
        IntStream.range(0, items.size())
            .mapToObj(i -> (P) new Tuple2<>(items.get(i), Scala.list(hosts.get(i))))
            .toList());
  }
}
