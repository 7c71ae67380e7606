package rpdg.job.input;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.spark.Jobs;

/**
 * Collects a few partitions at a time, which bounds the driver's memory and allows an early end.
 */
public final class BatchCollector {
  private static final int PARTITIONS_A_CORE = 4;

  private BatchCollector() {}

  /** Hands over each partition's one value, in order, until {@code done}. */
  public static <T extends Serializable> void collect(
      JavaRDD<SerializedValue<T>> values, Consumer<T> consumer, BooleanSupplier done) {
    int count = values.getNumPartitions();
    long budget = Jobs.resultBytes(values.context());
    int round = PARTITIONS_A_CORE * values.context().defaultParallelism();
    for (int next = 0; next < count && !done.getAsBoolean(); ) {
      int[] ids = IntStream.range(next, Math.min(count, next + round)).toArray();
      long share = ids.length == 1 ? Long.MAX_VALUE : budget / ids.length;
      List<Parcel> parcels =
          Jobs.run(values.rdd(), ids, "rpdg collect", (id, one) -> new Parcel(one.next(), share));
      for (Parcel parcel : parcels) {
        if (parcel.bytes == null) {
          long largest = parcels.stream().mapToLong(each -> each.length).max().orElseThrow();
          // With room for later values of twice the size.
          round = (int) Math.max(1, budget / (2 * largest));
          break;
        } else if (!done.getAsBoolean()) {
          consumer.accept(SerializedValue.<T>of(parcel.bytes).copy());
        }
        next++;
      }
    }
  }

  /** A value, or only its length if it exceeds its share of a job's results. A class for Kryo. */
  private static final class Parcel implements Serializable {
    private static final long serialVersionUID = 1;

    final byte @Nullable [] bytes;
    final int length;

    Parcel(SerializedValue<?> value, long share) {
      length = value.bytes().length;
      bytes = length <= share ? value.bytes() : null;
    }
  }
}
