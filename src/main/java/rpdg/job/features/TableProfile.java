package rpdg.job.features;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.BatchCollector;
import rpdg.job.input.InputRow;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SplitRecordException;
import rpdg.job.input.Survey;
import rpdg.job.input.Table;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/**
 * What one read of a table found. Tasks hand back a fault as a value, and results are merged in the
 * input's order, so the fault reported is the first and Spark does not retry it.
 */
final class TableProfile implements Survey {
  private static final long serialVersionUID = 1;

  /** Looks at a profile as it grows, and throws the refusal if it has grown too large. */
  interface Limit extends Serializable {
    Limit NONE = profile -> {};

    void check(TableProfile profile);
  }

  private final RowFilter filter;
  private final Limit limit;
  private final int[] positions;
  private final ColumnProfile[] columns;
  private long rows;
  private long nextCheck;
  private long weightless;
  private long unlabelled;
  private long incomplete;
  private @Nullable Place legacyEncoding;
  private @Nullable BadInputException fault;

  private TableProfile(RowFilter filter, Map<Integer, ColumnProfile> columns, Limit limit) {
    this.filter = filter;
    this.limit = limit;
    this.positions = columns.keySet().stream().mapToInt(at -> at).toArray();
    this.columns = new ColumnProfile[filter.columns().size()];
    columns.forEach((at, column) -> this.columns[at] = column);
  }

  /**
   * Reads an input, starting from empty profiles of the columns at the given positions. Refuses one
   * in which no row counts.
   */
  static TableProfile of(
      Columns input, RowFilter filter, Map<Integer, ColumnProfile> columns, Limit limit) {
    Table table = input.table;
    Broadcast<SerializedValue<TableProfile>> empty =
        SerializedValue.broadcast(input.spark, new TableProfile(filter, columns, limit));
    TableProfile profile = read(table, empty);
    if (profile.fault instanceof SplitRecordException) {
      table.stopSplitting();
      profile = read(table, empty);
    }
    if (profile.fault != null) {
      throw profile.fault;
    }
    profile.requireRows(input.input);
    return profile;
  }

  private static TableProfile read(Table table, Broadcast<SerializedValue<TableProfile>> empty) {
    TableProfile all = empty.value().copy();
    BatchCollector.collect(table.survey(all.needed(), empty), all::merge, () -> all.fault != null);
    return all;
  }

  @Override
  public @Nullable InputRow takeNext(Iterator<InputRow> input) {
    try {
      if (input.hasNext()) {
        InputRow row = input.next();
        add(row);
        return row;
      }
      limit.check(this);
    } catch (BadInputException e) {
      // A cause might not be serializable, and those that have a remedy have no cause.
      fault = e.getCause() == null ? e : new BadInputException(String.valueOf(e.getMessage()));
      // Only the fault is worth sending, and the rest may be very large.
      Arrays.fill(columns, null);
    }
    return null;
  }

  @Override
  public @Nullable String fault() {
    return fault == null ? null : fault.getMessage();
  }

  private void add(InputRow row) {
    legacyEncoding = legacyEncoding == null && row.legacyEncoding() ? row.place() : legacyEncoding;
    double weight = filter.weight(row);
    if (weight > 0) {
      rows++;
      for (int at : positions) {
        columns[at].add(row.cells()[at], weight, row.place());
      }
      if (rows > nextCheck) {
        nextCheck = rows + rows / 4 + 100;
        limit.check(this);
      }
    } else if (filter.unlabelled(row) && filter.skipUnlabelled()) {
      unlabelled++;
    } else if (filter.incomplete(row)) {
      incomplete++;
    } else {
      weightless++;
    }
  }

  private void merge(TableProfile later) {
    fault = later.fault;
    if (fault != null) {
      return;
    }
    rows += later.rows;
    weightless += later.weightless;
    unlabelled += later.unlabelled;
    incomplete += later.incomplete;
    legacyEncoding = legacyEncoding == null ? later.legacyEncoding : legacyEncoding;
    for (int at : positions) {
      columns[at].merge(later.columns[at]);
    }
    limit.check(this);
  }

  /** The positions of the profiled columns. */
  BitSet needed() {
    BitSet needed = new BitSet();
    IntStream.concat(IntStream.of(positions), filter.positions()).forEach(needed::set);
    return needed;
  }

  ColumnProfile column(int position) {
    return Objects.requireNonNull(columns[position]);
  }

  CellProfile cells(int position) {
    return (CellProfile) column(position);
  }

  /** The rows that count. */
  long rows() {
    return rows;
  }

  /** The rows that were left out for lack of a label. */
  long unlabelled() {
    return unlabelled;
  }

  private void requireRows(String input) {
    if (rows == 0 && incomplete > 0) {
      throw new BadInputException(
          "Standard errors need complete rows, and every row of %s lacks %s. Leave the emptiest columns out with --ignore."
              .formatted(input, required()));
    } else if (rows == 0) {
      String reason =
          weightless > 0 ? " count: all weights are zero" : unlabelled > 0 ? " have a label" : "";
      throw new BadInputException("No rows in " + input + reason + ".");
    }
  }

  private String required() {
    List<String> names = filter.required().keySet().stream().map(filter.columns()::get).toList();
    return (names.size() > 1 ? "one of " : "") + Words.list(names);
  }

  List<String> warnings() {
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
    if (incomplete > 0) {
      warnings.add(
          "Left out %s with a gap in %s, as standard errors need complete rows; %s remain."
              .formatted(
                  Words.count(incomplete, "row"),
                  required(),
                  String.format(Locale.ROOT, "%,d", rows)));
    }
    IntStream.of(positions).forEach(at -> warnings.addAll(columns[at].warnings()));
    return warnings;
  }
}
