package rpdg.job.input;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.StructType;

/** An input of any format. */
public interface Table {
  /** The columns, with the types in which they can be written out again. */
  StructType schema();

  /**
   * The rows in the input's order. Their iterators refuse what is malformed.
   *
   * @param needed the columns to read; the other cells may be null
   */
  JavaRDD<InputRow> rows(BitSet needed);

  /** The survey of each partition, which starts as a copy of {@code empty}. */
  default <S extends Survey> JavaRDD<SerializedValue<S>> survey(
      BitSet needed, Broadcast<SerializedValue<S>> empty) {
    return rows(needed)
        .mapPartitions(
            rows -> {
              S survey = empty.value().copy();
              new Generator<InputRow>(() -> survey.takeNext(rows)).forEachRemaining(row -> {});
              return List.of(new SerializedValue<>(survey)).iterator();
            });
  }

  /** Has the next survey keep what it parses for later reads, until {@link #release}. */
  default void keepRows() {}

  default void release() {}

  default List<String> columns() {
    return List.of(schema().fieldNames());
  }

  /** Whether the names are the user's, and not made from positions. */
  default boolean named() {
    return true;
  }

  /** What separates the cells, which hints at how numbers are written; empty if nothing does. */
  default String delimiter() {
    return "";
  }

  /** The version that is read of each Delta table, by its folder. */
  default Map<String, Long> versions() {
    return Map.of();
  }

  /** What was assumed on opening the input. */
  default List<String> warnings() {
    return List.of();
  }

  /** Takes the remedy for a {@link SplitRecordException}: from now on each file is read whole. */
  default void stopSplitting() {}
}
