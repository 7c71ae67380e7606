package rpdg.job.features;

import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Labels;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.SparseRow;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.VectorCells;
import rpdg.terms.cell.Words;

/** A preparation bound to the columns and notation of one profiled input. */
public final class Encoder implements Serializable {
  private static final long serialVersionUID = 1;

  final RowFilter filter;

  /** The positions of the features' cells, and then of the label's. */
  final int[] described;

  /** The positions of all cells that it reads. */
  final BitSet needed = new BitSet();

  private final RowEncoder features;
  private final int width;

  /** The position of a column of vectors that is the only term, or -1. */
  private final int vectors;

  /** Null where the label is a class, or rows need none. */
  private final @Nullable CellReader label;

  /** The class of each level of the label. */
  private final Map<String, Integer> classes;

  private final @Nullable CellReader offset;
  private final boolean exposure;
  private final double exposurePower;
  private final @Nullable CellReader time;
  private final int fold;
  private final int cluster;

  /**
   * Refuses cells that do not fit their roles. Each position is -1 where no column has that role.
   */
  Encoder(Binding input, Preparation preparation, int fold, int cluster, int time) {
    this.fold = complete(input, time < 0 ? fold : -1, "fold");
    this.cluster = complete(input, cluster, "cluster");
    this.time =
        complete(input, time, "time for --time-column") < 0
            ? null
            : input.values(
                time, input.profile().cells(time).dated(), "--time-column needs dates or numbers.");

    Design design = preparation.design();
    Map<Variable, CellReader> readers = new LinkedHashMap<>();
    ColumnFaults faults = new ColumnFaults();
    design.variables().forEach(each -> faults.check(() -> readers.put(each, input.reader(each))));
    faults.refuseAny(Binding.CORRECT);
    features = design.encoder(readers::get);
    width = design.width();

    RowFilter given = input.filter();
    filter =
        given.weight() < 0
            ? given
            : given.withWeights(input.values(given.weight(), false, Binding.CORRECT).format());
    int labelled = filter.label();
    Target target = preparation.label();
    boolean classified = labelled >= 0 && !target.classes().isEmpty();
    classes = classified ? Classes.coding(target, input.profile().cells(labelled)) : Map.of();
    label = labelled < 0 || classified ? null : label(input, labelled, target.domain());
    exposure = preparation.exposure();
    exposurePower = preparation.exposurePower();
    int offsets = preparation.offset() == null ? -1 : input.columns().find(preparation.offset());
    offset = offsets < 0 ? null : offset(input, offsets, exposure);

    described =
        IntStream.concat(
                readers.values().stream().mapToInt(CellReader::position), IntStream.of(labelled))
            .filter(at -> at >= 0)
            .distinct()
            .toArray();
    vectors =
        design.terms().size() == 1 && design.terms().get(0) instanceof VectorTerm
            ? described[0]
            : -1;
    IntStream.of(described).forEach(needed::set);
    IntStream.of(offsets, fold, cluster, time).filter(at -> at >= 0).forEach(needed::set);
    filter.positions().forEach(needed::set);
  }

  /** Returns the position, unless the column there has a gap. */
  private static int complete(Binding input, int at, String role) {
    Place gap = at < 0 ? null : input.profile().cells(at).firstMissing;
    if (gap != null) {
      throw gap.refuse("the " + role + " in column " + input.columns().quoted(at) + " is missing.");
    }
    return at;
  }

  private static CellReader label(Binding input, int at, Labels domain) {
    String remedy = "Write all labels as numbers in one unit; for classes use --loss logistic.";
    String rule = "for this loss it must be " + domain.requirement() + ".";
    return checked(input, input.values(at, false, remedy), "label", domain::accepts, rule);
  }

  private static CellReader offset(Binding input, int at, boolean exposure) {
    String role = exposure ? "exposure" : "offset";
    String rule = "must be above 0. If the column is a logarithm already, give it to --offset.";
    CellReader column =
        input.values(complete(input, at, role), false, "An " + role + " must be one.");
    return checked(input, column, role, least -> !exposure || least > 0, rule);
  }

  /** Returns the column, unless its least value breaks a rule. */
  private static CellReader checked(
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
    return column;
  }

  /** The row as it is fitted or scored, or null if it does not count. */
  public @Nullable Observation observe(InputRow row) {
    double weight = filter.weight(row);
    if (weight == 0) {
      return null;
    }
    @Nullable Object[] cells = row.cells();
    try {
      double given = offset == null ? 0 : offset.valueOr(Double.NaN, cells);
      double shift = exposure ? StrictMath.log(given) : given;
      return new Observation(
          vector(cells),
          label(cells),
          exposurePower == 0 ? weight : weight * StrictMath.exp(exposurePower * shift),
          shift,
          time == null
              ? hash(cells, fold)
              : Double.doubleToLongBits(time.valueOr(Double.NaN, cells)),
          hash(cells, cluster));
    } catch (BadInputException e) {
      throw row.place().refuse("the input has changed since it was first read.");
    }
  }

  /** It has no entry for a level or an index that is not known. */
  private Vector vector(@Nullable Object[] cells) {
    Object whole = vectors < 0 ? null : cells[vectors];
    if (whole != null && !(whole instanceof IndexedValues)) {
      return VectorCells.vector(whole);
    }
    SparseRow row = features.encode(cells);
    return row.size() == width && vectors < 0
        ? Vectors.dense(row.values())
        : Vectors.sparse(width, row.indices(), row.values());
  }

  /** The row's class or number; 0 where rows need no label. */
  private double label(@Nullable Object[] cells) {
    if (classes.isEmpty()) {
      return label == null ? 0 : label.valueOr(Double.NaN, cells);
    }
    Integer index = classes.get(Cells.level(Objects.requireNonNull(cells[filter.label()])));
    if (index == null) {
      throw new BadInputException("The label is of no class.");
    }
    return index;
  }

  /** What stands for the group of rows that have the same level in a column; 0 without a column. */
  private static long hash(@Nullable Object[] cells, int at) {
    Object cell = at < 0 ? null : cells[at];
    return cell == null ? 0 : XXH64.hashUTF8String(UTF8String.fromString(Cells.level(cell)), 0);
  }
}
