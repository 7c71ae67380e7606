package rpdg.job.input;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Collects a few partitions at a time, which bounds the driver's memory and allows an early end.
 */
public final class BatchCollector {
  private static final int PARTITIONS_A_CORE = 4;

  private BatchCollector() {}

  /** Hands over the values in the partitions' order, until {@code done}. */
  public static <T extends Serializable> void collect(
      JavaRDD<SerializedValue<T>> values, Consumer<T> consumer, BooleanSupplier done) {
    int count = values.getNumPartitions();
    int round = PARTITIONS_A_CORE * values.context().defaultParallelism();
    for (int from = 0; from < count && !done.getAsBoolean(); from += round) {
      int[] ids = IntStream.range(from, Math.min(count, from + round)).toArray();
      for (List<SerializedValue<T>> partition : values.collectPartitions(ids)) {
        for (SerializedValue<T> value : partition) {
          if (!done.getAsBoolean()) {
            consumer.accept(value.copy());
          }
        }
      }
    }
  }
}
