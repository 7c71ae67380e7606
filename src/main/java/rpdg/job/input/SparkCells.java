package rpdg.job.input;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/** Turns the rows of a Spark plan into a table's cells. Each task makes its own. */
final class SparkCells {
  private final int width;
  private final int[] positions;
  private final DataType[] types;
  private final List<Function1<Object, Object>> converters;

  /**
   * Takes the whole table's columns.
   *
   * @param positions those of the columns with which a row begins
   */
  SparkCells(StructType table, int[] positions) {
    this.positions = positions;
    width = table.size();
    types =
        IntStream.of(positions)
            .mapToObj(at -> table.fields()[at].dataType())
            .toArray(DataType[]::new);
    converters = Stream.of(types).map(CatalystTypeConverters::createToScalaConverter).toList();
  }

  /** Those that are not needed stay null. */
  @Nullable Object[] of(InternalRow row, BitSet needed) {
    @Nullable Object[] cells = new Object[width];
    for (int i = 0; i < positions.length; i++) {
      if (needed.get(positions[i]) && !row.isNullAt(i)) {
        cells[positions[i]] = converters.get(i).apply(row.get(i, types[i]));
      }
    }
    return cells;
  }
}
