package rpdg.job.features.survey;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.job.Parcel;
import rpdg.job.Rounds;
import rpdg.job.Words;
import rpdg.job.input.InputRow;
import rpdg.job.input.Place;
import rpdg.job.input.SplitRecordException;
import rpdg.job.input.Table;
import rpdg.problem.BadInputException;

/**
 * What one read of a table found. Tasks hand back a fault as a value, and results are merged in the
 * input's order, so the fault reported is the first and Spark does not retry it.
 */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1;

  private final RowFilter filter;
  private final int[] positions;
  private final ColumnSurvey[] columns;
  private long rows;
  private long weightless;
  private long unlabelled;
  private @Nullable Place legacyEncoding;
  private @Nullable String fault;
  private boolean splitRecord;

  private Survey(RowFilter filter, Map<Integer, ColumnSurvey> columns) {
    this.filter = filter;
    this.positions = columns.keySet().stream().mapToInt(at -> at).toArray();
    this.columns = new ColumnSurvey[filter.columns().size()];
    columns.forEach((at, column) -> this.columns[at] = column);
  }

  /** Reads the table, starting from empty surveys of the columns at the given positions. */
  public static Survey of(
      SparkSession spark, Table table, RowFilter filter, Map<Integer, ColumnSurvey> columns) {
    Broadcast<Parcel<Survey>> empty = Parcel.broadcast(spark, new Survey(filter, columns));
    try {
      Survey survey = read(table, empty);
      if (survey.splitRecord) {
        table.stopSplitting();
        survey = read(table, empty);
      }
      if (survey.fault != null) {
        throw new BadInputException(survey.fault);
      }
      return survey;
    } finally {
      empty.destroy();
    }
  }

  private static Survey read(Table table, Broadcast<Parcel<Survey>> empty) {
    Survey all = empty.value().copy();
    JavaRDD<Parcel<Survey>> parts =
        table
            .rows(all.needed())
            .mapPartitions(
                rows -> List.of(new Parcel<>(empty.value().copy().addAll(rows))).iterator());
    Rounds.collect(parts, all::merge, () -> all.fault != null);
    return all;
  }

  private Survey addAll(Iterator<InputRow> input) {
    try {
      while (input.hasNext()) {
        add(input.next());
      }
    } catch (BadInputException e) {
      fault = e.getMessage();
      splitRecord = e instanceof SplitRecordException;
    }
    return this;
  }

  private void add(InputRow row) {
    legacyEncoding = legacyEncoding == null && row.legacyEncoding() ? row.place() : legacyEncoding;
    double weight = filter.weight(row);
    if (weight > 0) {
      rows++;
      for (int at : positions) {
        columns[at].add(row.cells()[at], weight, row.place());
      }
    } else if (filter.unlabelled(row) && filter.skipUnlabelled()) {
      unlabelled++;
    } else {
      weightless++;
    }
  }

  private void merge(Survey later) {
    fault = later.fault;
    splitRecord = later.splitRecord;
    rows += later.rows;
    weightless += later.weightless;
    unlabelled += later.unlabelled;
    legacyEncoding = legacyEncoding == null ? later.legacyEncoding : legacyEncoding;
    for (int at : positions) {
      columns[at].merge(later.columns[at]);
    }
  }

  /** The positions of the surveyed columns. */
  public BitSet needed() {
    BitSet needed = new BitSet();
    IntStream.of(positions).forEach(needed::set);
    return needed;
  }

  public ColumnSurvey column(int position) {
    return Objects.requireNonNull(columns[position]);
  }

  public CellSurvey cells(int position) {
    return (CellSurvey) column(position);
  }

  /** The rows that count. */
  public long rows() {
    return rows;
  }

  /** Refuses an input in which no row counts. */
  public void requireRows(String input) {
    if (rows == 0) {
      String reason =
          weightless > 0 ? " count: all weights are zero" : unlabelled > 0 ? " have a label" : "";
      throw new BadInputException("No rows in " + input + reason + ".");
    }
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (legacyEncoding != null) {
      warnings.add(
          "Text that is not UTF-8 was read as Windows-1252, first near %s. For another encoding,"
                  .formatted(legacyEncoding.describe())
              + " use --encoding.");
    }
    if (unlabelled > 0) {
      warnings.add("Left out " + Words.count(unlabelled, "row") + " without a label.");
    }
    return warnings;
  }
}
