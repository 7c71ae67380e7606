package rpdg.job.features;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.SerializedValue;
import rpdg.spark.Observation;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Levels;

/**
 * A row as each of several models reads it.
 *
 * @param level in the column by which rows are grouped; empty if there is none
 */
public record SharedRow(String level, List<Observation> readings) {
  /**
   * The rows that count in all of some readings of one input.
   *
   * @param by the column that --by names, if it is given
   */
  public static JavaRDD<SharedRow> of(List<PreparedData> all, @Nullable String by) {
    PreparedData first = all.get(0);
    Columns columns =
        new Columns(first.spark(), first.table(), first.input(), first.options(), first.columns());
    int at = by == null ? -1 : columns.chosen(by, "--by");
    columns.requireSingle(at, "--by");
    BitSet needed = new BitSet();
    all.forEach(data -> needed.or(data.bound().needed));
    IntStream.of(at).filter(given -> given >= 0).forEach(needed::set);
    // Where the model reads the column, it knows whether NA is a gap or a code.
    Cells cells =
        first.bound().readers.entrySet().stream()
            .filter(each -> !each.getKey().valued() && each.getValue().position() == at)
            .map(each -> each.getValue().cells())
            .findFirst()
            .orElse(first.preparation().cells(first.options().missing()));
    List<Broadcast<SerializedValue<Encoder>>> encoders =
        all.stream().map(PreparedData::encoder).toList();
    return first
        .table()
        .rows(needed)
        .map(
            row ->
                new SharedRow(
                    at < 0 ? "" : level(cells.present(row.cells()[at])),
                    encoders.stream()
                        .flatMap(each -> Stream.ofNullable(each.value().shared().observe(row)))
                        .toList()))
        .filter(row -> row.readings.size() == encoders.size());
  }

  private static String level(@Nullable Object cell) {
    return cell == null ? Levels.MISSING : Cells.level(cell);
  }

  /** The same with another reading for one model. */
  public SharedRow with(int model, Observation reading) {
    List<Observation> others = new ArrayList<>(readings);
    others.set(model, reading);
    return new SharedRow(level, others);
  }
}
