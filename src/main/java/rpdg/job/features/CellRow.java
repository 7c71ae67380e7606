package rpdg.job.features;

import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import rpdg.spark.Observation;

/**
 * An encoded row with its cells.
 *
 * @param cells as the table gave them; none where only the encoded row was read
 */
public record CellRow(Observation encoded, @Nullable Object[] cells) {
  private static final Object[] NO_CELLS = new Object[0];

  public static JavaRDD<CellRow> bare(JavaRDD<Observation> rows) {
    return rows.map(row -> new CellRow(row, NO_CELLS));
  }

  /**
   * The rows that count. Those that were kept are read beside their cells, and not encoded anew.
   */
  public static JavaRDD<CellRow> of(PreparedData data) {
    RowFilter filter = data.bound().filter;
    return data.table()
        .rows(data.bound().needed)
        .filter(row -> filter.weight(row) > 0)
        .zip(data.rows())
        .map(both -> new CellRow(both._2(), both._1().cells()));
  }

  public CellRow with(Observation other) {
    return new CellRow(other, cells);
  }
}
