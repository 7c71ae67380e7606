package rpdg.job.features;

import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.problem.BadInputException;
import rpdg.spark.Observation;
import rpdg.terms.Quantity;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/** A preparation bound to the columns and notation of one profiled input. */
public final class Encoder implements Serializable {
  private static final long serialVersionUID = 1;

  static final String LABEL_REMEDY =
      "Write all labels as numbers in one unit; for classes use --loss logistic.";

  final RowFilter filter;

  /** The positions of the features' cells, and then of the label's. */
  final int[] described;

  /** The positions of all cells that it reads. */
  final BitSet needed = new BitSet();

  /** Of the predictors, the label and the offset. */
  final Map<Variable, CellReader> readers = new LinkedHashMap<>();

  private final RowValues values;
  private final double exposurePower;
  private final @Nullable CellReader time;
  private final int fold;
  final int[] clusters;

  /**
   * Refuses cells that do not fit their roles.
   *
   * @param roles those of rows that are to be fitted; null for rows that are to be scored
   */
  Encoder(Binding input, Preparation preparation, @Nullable ColumnRoles roles) {
    int times = roles == null ? -1 : roles.time;
    int folds = roles == null ? -1 : roles.fold;
    fold = complete(input, times < 0 ? folds : -1, "fold");
    clusters =
        (roles == null ? List.<Integer>of() : roles.clusters)
            .stream().mapToInt(at -> complete(input, at, "cluster")).toArray();
    time =
        complete(input, times, "time for --time-column") < 0
            ? null
            : input.values(
                times,
                input.profile().cells(times).dated(),
                "--time-column needs dates or numbers.");
    ColumnFaults faults = new ColumnFaults();
    for (Variable each : preparation.predictors()) {
      faults.check(() -> readers.put(each, input.reader(each)));
    }
    faults.refuseAny(Binding.CORRECT);
    RowFilter given = input.filter();
    filter =
        given.weight() < 0
            ? given
            : given.withWeights(input.values(given.weight(), false, Binding.CORRECT).format());
    described =
        IntStream.concat(
                readers.values().stream().mapToInt(CellReader::position),
                IntStream.of(filter.labels()))
            .distinct()
            .toArray();
    boolean labelled = filter.labels().length > 0;
    if (labelled) {
      bindLabel(input, preparation.label(), readers);
    }
    Quantity offset = preparation.offset();
    if (offset != null) {
      bindOffset(input, offset, preparation.exposure(), readers);
    }
    values = new RowValues(preparation, readers::get, labelled, roles == null);
    exposurePower = preparation.exposurePower();
    readers.values().forEach(reader -> needed.set(reader.position()));
    IntStream.of(folds, times).filter(at -> at >= 0).forEach(needed::set);
    IntStream.of(clusters).forEach(needed::set);
    filter.positions().forEach(needed::set);
  }

  /** Returns the position, unless the column there has a gap. */
  private static int complete(Binding input, int at, String role) {
    Place gap = at < 0 ? null : input.profile().column(at).firstGap();
    if (gap != null) {
      throw gap.refuse("the " + role + " in column " + input.columns().quoted(at) + " is missing.");
    }
    return at;
  }

  private static void bindLabel(Binding input, Target label, Map<Variable, CellReader> readers) {
    for (Variable each : label.value().variables()) {
      int at = input.columns().find(each.column());
      if (label.levelled()) {
        Classes.requireKnown(label, input.profile().cells(at));
        readers.put(each, input.reader(each));
        continue;
      }
      CellReader column = input.values(at, each.dated(), LABEL_REMEDY);
      readers.put(each, column);
      if (!label.value().computed()) {
        String rule = "for this loss it must be " + label.domain().requirement() + ".";
        requireLeast(input, column, "label", label.domain()::accepts, rule);
      }
    }
  }

  private static void bindOffset(
      Binding input, Quantity offset, boolean exposure, Map<Variable, CellReader> readers) {
    String rule = "must be above 0. If the column is a logarithm already, give it to --offset.";
    for (Variable each : offset.variables()) {
      CellReader column = offsetColumn(input, input.columns().find(each.column()), exposure);
      requireLeast(input, column, "exposure", least -> !exposure || least > 0, rule);
      readers.put(each, column);
    }
  }

  /** Refuses a column of the offset that has any cell but numbers. */
  static CellReader offsetColumn(Binding input, int at, boolean exposure) {
    String role = exposure ? "exposure" : "offset";
    return input.values(complete(input, at, role), false, "An " + role + " must be one.");
  }

  /** Refuses a column whose least value breaks a rule. */
  private static void requireLeast(
      Binding input, CellReader column, String role, DoublePredicate allowed, String rule) {
    ParsedValues values = input.profile().cells(column.position()).parsed(column.format());
    Example least = values.least;
    if (least != null && !allowed.test(values.min)) {
      throw least
          .place()
          .refuse(
              "the %s in column %s is %s, but %s"
                  .formatted(role, Words.quote(column.column()), least.quoted(), rule));
    }
  }

  /** The row as it is fitted or scored, or null if it does not count. */
  public @Nullable Observation observe(InputRow row) {
    double weight = filter.weight(row);
    if (weight == 0) {
      return null;
    }
    @Nullable Object[] cells = row.cells();
    try {
      double shift = values.offset(cells);
      return new Observation(
          values.features(cells),
          values.label(cells),
          exposurePower == 0 ? weight : weight * StrictMath.exp(exposurePower * shift),
          shift,
          time == null
              ? hash(cells, fold)
              : Double.doubleToLongBits(time.valueOr(Double.NaN, cells)),
          hashes(cells),
          values.membership(cells));
    } catch (BadInputException e) {
      throw row.place().refuse("the input has changed since it was first read.");
    }
  }

  private long[] hashes(@Nullable Object[] cells) {
    long[] hashes = clusters.length == 0 ? Observation.NO_CLUSTERS : new long[clusters.length];
    for (int way = 0; way < hashes.length; way++) {
      hashes[way] = hash(cells, clusters[way]);
    }
    return hashes;
  }

  /** What stands for the group of rows that have the same level in a column; 0 without a column. */
  private static long hash(@Nullable Object[] cells, int at) {
    Object cell = at < 0 ? null : cells[at];
    return cell == null ? 0 : XXH64.hashUTF8String(UTF8String.fromString(Cells.level(cell)), 0);
  }
}
