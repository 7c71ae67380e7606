package rpdg.job.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;

/** Sums something over rows, in the order of their partitions. */
public final class OnePass {
  private OnePass() {}

  /**
   * Reads the rows once.
   *
   * @param given what every task needs, such as a model. It is sent once to each executor
   * @param merge adds its second argument to its first
   */
  public static <R, G extends Serializable, S extends Serializable> S sum(
      JavaRDD<R> rows, G given, Function2<G, Iterator<R>, S> partition, BiConsumer<S, S> merge) {
    Broadcast<SerializedValue<G>> shared =
        JavaSparkContext.fromSparkContext(rows.context()).broadcast(SerializedValue.fixed(given));
    List<S> total = new ArrayList<>();
    try {
      BatchCollector.collect(
          rows.<SerializedValue<S>>mapPartitions(
              some ->
                  List.of(new SerializedValue<>(partition.call(shared.value().shared(), some)))
                      .iterator()),
          part -> {
            if (total.isEmpty()) {
              total.add(part);
            } else {
              merge.accept(total.get(0), part);
            }
          },
          () -> false);
    } finally {
      shared.destroy();
    }
    return total.get(0);
  }
}
