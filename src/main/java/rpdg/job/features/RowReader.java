package rpdg.job.features;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.Membership;
import rpdg.terms.Term;
import rpdg.terms.VectorTerm;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.VectorCells;
import rpdg.terms.cell.Words;

/**
 * Reads rows one by one for a model, with no look at the rest of their table. So text is read as in
 * training, and is refused where training did not show which of two readings is meant.
 */
public final class RowReader implements Serializable {
  private static final long serialVersionUID = 1;

  /** The table's position of each cell that it takes. */
  private final List<Integer> positions = new ArrayList<>();

  private final Map<Variable, CellReader> readers = new LinkedHashMap<>();
  private final Preparation preparation;
  private final List<Variable> labels;
  private final RowValues values;

  /**
   * Refuses a table that lacks a column, or has one of the wrong shape.
   *
   * @param zone in which the table's timestamps have their hour
   */
  public RowReader(Preparation preparation, StructType table, ZoneId zone, boolean labelled) {
    this.preparation = preparation;
    labels = labelled ? preparation.label().value().variables() : List.of();
    ColumnFaults faults = new ColumnFaults();
    Names names = new Names(List.of(table.fieldNames()));
    preparation
        .variables(labelled)
        .forEach(each -> faults.check(() -> bind(each, names.find(each.column()), table, zone)));
    faults.refuseAny();
    values = preparation.reader(readers::get, labelled);
  }

  /**
   * Reads rows that have a cell for each of the preparation's {@link Preparation#variables}, and no
   * label. This needs no Spark.
   */
  public RowReader(Preparation preparation) {
    this.preparation = preparation;
    labels = List.of();
    preparation
        .variables(false)
        .forEach(each -> add(each, preparation.spelling(each), positions.size()));
    values = preparation.reader(readers::get, false);
  }

  private void bind(Variable variable, int at, StructType table, ZoneId zone) {
    String name = Words.quote(variable.column());
    if (at < 0) {
      String nearest = Names.suggestion(variable.column(), List.of(table.fieldNames()));
      throw new BadInputException(
          "The table has no column %s, which the model needs.%s".formatted(name, nearest));
    }
    DataType type = table.fields()[at].dataType();
    if (variable.multiple() == (type instanceof AtomicType || type instanceof NullType)) {
      throw new BadInputException(
          "Column %s has the type %s, but the model was trained on %s."
              .formatted(
                  name, type.simpleString(), variable.multiple() ? "vectors" : "single values"));
    }
    Spelling spelling = preparation.spelling(variable);
    if (type instanceof TimestampType) {
      spelling = spelling.on(spelling.timeline().inSession(zone));
    }
    add(variable, spelling, at);
  }

  private void add(Variable variable, Spelling spelling, int at) {
    CellFormat format =
        Objects.requireNonNullElse(
            spelling.reading(), variable.dated() ? CellFormat.DAY_FIRST : CellFormat.POINT);
    Cells cells =
        labels.contains(variable) && preparation.label().verbatim()
            ? Cells.VERBATIM
            : preparation.cells(List.of()).spelt(spelling);
    readers.put(variable, new CellReader(variable.column(), positions.size(), cells, format));
    positions.add(at);
  }

  /** The columns whose cells the other methods take, in their order. */
  public IntStream positions() {
    return positions.stream().mapToInt(at -> at);
  }

  public Vector features(@Nullable Object[] cells) {
    readers.forEach((variable, reader) -> requireClear(variable, reader, cells));
    for (Term term : preparation.design().terms()) {
      if (term instanceof VectorTerm vectors) {
        requireWhole(vectors, reader(vectors.variable()).cell(cells));
      }
    }
    return values.features(cells);
  }

  /** The same without Spark, from cells in which every vector is {@link IndexedValues}. */
  public FeatureRow row(@Nullable Object[] cells) {
    readers.forEach((variable, reader) -> requireClear(variable, reader, cells));
    return values.row(cells);
  }

  public Membership membership(@Nullable Object[] cells) {
    return values.membership(cells);
  }

  /** What is added to the margin. */
  public double offset(@Nullable Object[] cells) {
    return values.offset(cells);
  }

  /** The label's number or the position of its class; NaN if it is missing or was not asked for. */
  public double label(@Nullable Object[] cells) {
    if (labels.isEmpty() || labels.stream().anyMatch(each -> reader(each).missing(cells))) {
      return Double.NaN;
    }
    boolean plainNumber = labels.get(0).valued() && !preparation.label().value().computed();
    return plainNumber ? reader(labels.get(0)).value(cells) : values.label(cells);
  }

  private CellReader reader(Variable variable) {
    return Objects.requireNonNull(readers.get(variable));
  }

  private static void requireClear(Variable variable, CellReader reader, @Nullable Object[] row) {
    Object cell = variable.valued() ? reader.cells().present(reader.cell(row)) : null;
    if (cell == null) {
      return;
    }
    String kind = variable.dated() ? "date" : "number";
    double value = reader.cells().value(reader.format(), cell);
    if (Double.isNaN(value)) {
      throw refusal(variable, cell, "which is no %s as training read them.".formatted(kind));
    }
    // Programs write numbers with a point, so only a comma leaves doubt.
    if (reader.cells().spelling().reading() == null
        && cell instanceof String text
        && (variable.dated() || text.contains(","))) {
      double other = reader.cells().value(reader.format().rival(), cell);
      if (!Double.isNaN(other) && other != value) {
        throw refusal(
            variable, cell, "which can be read in two ways. Cast the column to a " + kind + ".");
      }
    }
  }

  private static void requireWhole(VectorTerm term, @Nullable Object cell) {
    Vector vector = cell == null ? null : VectorCells.vector(cell);
    boolean sized = term.variable().content() != Content.PAIRS;
    if (vector == null
        || (sized && vector.size() != term.width())
        || !Double.isFinite(Vectors.norm(vector, 1))) {
      throw refusal(
          term.variable(), cell, "but the model needs %s finite numbers.".formatted(term.width()));
    }
  }

  /** Refuses a cell, for a reason that can follow a comma. */
  public static BadInputException refusal(Variable variable, @Nullable Object cell, String why) {
    String shown = cell == null ? "a gap" : Words.quote(Cells.text(cell));
    return new BadInputException(
        "Column %s holds %s, %s".formatted(Words.quote(variable.column()), shown, why));
  }
}
