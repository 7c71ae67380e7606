package rpdg.job.input;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/** Turns the rows of a Spark plan into a table's cells. Each task makes its own. */
final class SparkCells {
  private final int width;

  /** For each column that is needed: its place in a row, its place in the table, and its reader. */
  private final int[] ordinals;

  private final int[] positions;
  private final CellGetter[] getters;

  private interface CellGetter {
    Object get(InternalRow row, int ordinal);
  }

  /**
   * Takes the whole table's columns.
   *
   * @param present the positions of the columns with which a row begins
   */
  SparkCells(StructType table, int[] present, BitSet needed) {
    width = table.size();
    ordinals = IntStream.range(0, present.length).filter(i -> needed.get(present[i])).toArray();
    positions = IntStream.of(ordinals).map(i -> present[i]).toArray();
    getters =
        IntStream.of(positions)
            .mapToObj(at -> getter(table.fields()[at].dataType()))
            .toArray(CellGetter[]::new);
  }

  /** Spark's general way looks at the type again for every cell. */
  private static CellGetter getter(DataType type) {
    if (type instanceof DoubleType) {
      return InternalRow::getDouble;
    } else if (type instanceof IntegerType) {
      return InternalRow::getInt;
    } else if (type instanceof LongType) {
      return InternalRow::getLong;
    } else if (type instanceof StringType) {
      return new RecentTexts();
    }
    Function1<Object, Object> converter = CatalystTypeConverters.createToScalaConverter(type);
    return (row, ordinal) -> converter.apply(row.get(ordinal, type));
  }

  /** Those that are not needed stay null. */
  @Nullable Object[] of(InternalRow row) {
    @Nullable Object[] cells = new Object[width];
    for (int i = 0; i < ordinals.length; i++) {
      cells[positions[i]] = row.isNullAt(ordinals[i]) ? null : getters[i].get(row, ordinals[i]);
    }
    return cells;
  }

  /** Gives a short text the same String each time, which is then decoded and hashed only once. */
  private static final class RecentTexts implements CellGetter {
    private static final int BITS = 8;

    private final long[] keys = new long[1 << BITS];
    private final @Nullable String[] texts = new String[1 << BITS];

    @Override
    public Object get(InternalRow row, int ordinal) {
      UTF8String cell = row.getUTF8String(ordinal);
      if (cell.numBytes() >= Long.BYTES) {
        return cell.toString();
      }
      // The prefix is all the bytes, and its last is free for the length.
      long key = cell.getPrefix() | cell.numBytes();
      int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BITS));
      String text = texts[slot];
      if (text == null || keys[slot] != key) {
        text = cell.toString();
        texts[slot] = text;
        keys[slot] = key;
      }
      return text;
    }
  }
}
